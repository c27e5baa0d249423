using System.Globalization;
using FrbBayes.Reporting.Methods;

namespace FrbBayes.Reporting.Surveys;

/// <summary>The sentences of the methods on what was assumed of the telescopes, which can set the answer.</summary>
internal static class SurveyMethods
{
    public const string Overdispersion =
        "each group of surveys has its own gamma-distributed rate multiplier, of mean 1 and standard deviation `scatter`, so "
        + "that counts are negative binomial";

    public static void DescribeBeams(MethodsText text, Dataset data)
    {
        IGrouping<string, Survey>[] shapes = [.. data.Surveys.GroupBy(survey => Shape(survey.Beam))];
        string Described(IGrouping<string, Survey> shape)
        {
            double[] widths = [.. shape.Select(survey => (survey.Beam as RadialBeam)?.FwhmArcmin).OfType<double>()];
            string size = widths.Length > 0 ? $" (FWHM {Spread(widths)} arcmin)" : "";
            return shape.Key + size + (shapes.Length > 1 ? $" for {Prose.Count(shape.Count(), "survey")}" : "");
        }

        text.Add($"We took the beam to be {string.Join("; ", shapes.Select(Described))}.");
        if (data.Surveys.Count(HasEfficiencies) is > 0 and var varying)
            text.Add($"The threshold of {Prose.Count(varying, "survey")} varied between bursts, by a table of efficiencies.");
        int placed = data.Surveys.Sum(survey => survey.Bursts.Count(burst => (burst.OffsetArcmin ?? burst.Gain) is not null));
        if (placed > 0)
            text.Add($"For {Prose.Count(placed, "burst")} we used the beam's gain at the measured position.");
    }

    public static bool HasEfficiencies(Survey survey) => survey.Efficiency.Rows is not [(1, _)];

    /// <summary>Says how each kind of incomplete record entered.</summary>
    public static void DescribeBursts(MethodsText text, Dataset data)
    {
        int untimed = data.Surveys.Count(survey => survey.TimeHours is null);
        if (untimed > 0)
            text.Add($"For {Prose.Count(untimed, "survey")} of unknown time we conditioned on the number of bursts.");
        Burst[] bursts = [.. data.Surveys.SelectMany(survey => survey.Bursts)];
        int unmeasured = data.Surveys.Sum(survey => survey.BurstCount) - bursts.Length;
        if (unmeasured > 0)
            text.Add($"For {Prose.Count(unmeasured, "burst")} of unknown {data.Quantity} we used only the detection.");
        int faint = data.Surveys.Sum(survey => survey.Bursts.Count(burst => burst.Flux < survey.Threshold));
        if (faint > 0)
            text.Add($"We kept {Prose.Count(faint, "burst")} recorded below the nominal threshold.");
        DescribeFluxErrors(text, data, bursts);
        if (bursts.Count(burst => burst.IsLowerLimit) is > 0 and var limits)
            text.Add($"The {data.Quantity} of {Prose.Count(limits, "burst")} entered as a lower limit.");
    }

    private static void DescribeFluxErrors(MethodsText text, Dataset data, Burst[] bursts)
    {
        double[] percents = [.. bursts.Select(burst => 100 * burst.RelativeFluxError).Where(size => size > 0)];
        if (percents.Length > 0)
        {
            text.Add(
                $"We integrated over a log-normal error of {Spread(percents)}% in the {data.Quantity} of "
                    + $"{Prose.Count(percents.Length, "burst")}."
            );
        }
        else if (bursts.Length > 0)
        {
            text.Add($"We took each recorded {data.Quantity} to be exact.");
        }
    }

    private static string Shape(Beam beam) =>
        beam switch
        {
            GaussianBeam { MaxRadiusArcmin: null } => "a Gaussian with no outer edge",
            GaussianBeam => "a Gaussian out to the radius searched",
            AiryBeam { MaxRadiusArcmin: null } => "an Airy pattern out to its first null",
            AiryBeam => "an Airy pattern out to the radius searched",
            TopHatBeam => "a disc of uniform gain",
            ProfileBeam => "a tabulated radial profile",
            _ => "a tabulated pattern of gain over the sky",
        };

    private static string Spread(double[] values)
    {
        static string Rounded(double value) => double.Parse(value.Show(), CultureInfo.InvariantCulture).Plain();
        string least = Rounded(values.Min());
        string most = Rounded(values.Max());
        return least == most ? least : $"{least} to {most}";
    }
}
