using System.Globalization;
using FrbBayes.Reporting.Methods;

namespace FrbBayes.Reporting.Sky;

/// <summary>The sentences of the methods on what was assumed of the telescopes, which can set the answer.</summary>
internal static class SurveyMethods
{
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
        if (data.Surveys.Count(survey => survey.Efficiency.Rows is not [(1, _)]) is > 0 and var varying)
            text.Add($"The threshold of {Prose.Count(varying, "survey")} varied between bursts, by a table of efficiencies.");
        else
            text.Add("Each survey had one sharp threshold at beam centre, whatever a burst's width or dispersion measure.");
        int placed = data.Surveys.Sum(survey => survey.Bursts.Count(burst => (burst.OffsetArcmin ?? burst.Gain) is not null));
        if (placed > 0)
            text.Add($"For {Prose.Count(placed, "burst")} we used the beam's gain at the measured position.");
    }

    public static void DescribeFluxErrors(MethodsText text, Dataset data)
    {
        Burst[] bursts = [.. data.Surveys.SelectMany(survey => survey.Bursts)];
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
