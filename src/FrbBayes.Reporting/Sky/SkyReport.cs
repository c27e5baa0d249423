using FrbBayes.Modelling.Terms;
using FrbBayes.Reporting.Methods;
using FrbBayes.Reporting.Pages;
using FrbBayes.Reporting.Surveys;
using FrbBayes.Sky;
using FrbBayes.Sky.Likelihoods;

namespace FrbBayes.Reporting.Sky;

/// <summary>All that the report says of the sky model in particular.</summary>
internal sealed class SkyReport(AnalysisResult result, Dataset data) : IModelReport
{
    private const int MostSurveys = 100;
    private static readonly Reference Lawrence = new(
        "Lawrence et al.",
        2017,
        "Lawrence, E., Vander Wiel, S., Law, C., Burke Spolaor, S., & Bower, G. C. 2017, AJ, 154, 117"
    );

    // What each optional term means, by the parameter that switches it on.
    private static readonly Dictionary<string, string> Terms = new()
    {
        ["s_break"] = "the index changes from b to b_bright above s_break",
        ["spectral_index"] = "brightness scales with frequency to the power spectral_index, from 1400 MHz",
        ["latitude_gradient"] = "the rate at the Galactic poles is exp(latitude_gradient) times that in the plane",
        ["scatter"] = SurveyMethods.Overdispersion,
    };

    public IEnumerable<Func<Figure?>> Figures
    {
        get
        {
            if (result is not FitResult { Model: SkyModel model } fit)
                return [];
            var sky = new SkyFit(fit, model);
            if (!model.Parameters.HasRate)
                return [() => SurvivalFigure.Of(sky)];
            return
            [
                () => RateFigures.Rate(sky),
                () => SurvivalFigure.Of(sky),
                () => RateFigures.Surveys(sky),
                () => RateFigures.HalfPower(sky),
            ];
        }
    }

    public TextTable DataTable => Surveys().WithoutEmptyColumns();

    private bool HasBootstrap =>
        result switch
        {
            FitResult fit => fit.Mle.Parameters.Values.Any(parameter => parameter.Bootstrap is not null),
            PlanResult plan => plan.Surveys.Any(survey => survey.Bootstrap is not null),
            CoverageResult coverage => coverage
                .Models.SelectMany(model => model.Parameters.Values)
                .Any(parameter => parameter.Intervals.Bootstrap is not null),
            _ => false,
        };

    public void Describe(MethodsText text, string[] parameters)
    {
        string rate = data.IsTimed ? $"a rate `a` per sky per day above {result.Pivot.Plain()} {result.FluxUnit} and " : "";
        text.Add(
            $"We modelled {Page.DataOf(result)} with the Poisson process of {text.Name(Lawrence)}: a cumulative power law in "
                + $"{data.Quantity}, with {rate}a slope of −b, seen through each survey's beam and above its threshold."
        );

        SurveyMethods.DescribeBeams(text, data);
        if (!data.Surveys.Any(SurveyMethods.HasEfficiencies))
            text.Add("Each survey had one sharp threshold at beam centre, whatever a burst's width or dispersion measure.");
        text.DescribeConversion(data);

        string[] terms = [.. parameters.Distinct().Select(Term).OfType<string>()];
        string opening = result is CompareResult or CoverageResult ? "In the models that have these terms" : "In addition";
        if (terms.Length > 0)
            text.Add($"{opening}, {string.Join("; ", terms)}.");

        string[] own = [.. parameters.Distinct().Where(name => ModelChoice.Empty.Unknown(name, ModelParts.Names) is not null)];
        if (own.Length > 0)
            text.Add($"We added terms of our own, with {Prose.List(own, own.Length)}: DESCRIBE THEM HERE.");

        SurveyMethods.DescribeBursts(text, data);
        if (HasBootstrap)
        {
            text.Add(
                $"Following {text.Name(Lawrence)}, the bootstrap is parametric and resamples no data: it is normal draws of the "
                    + "differential law's amplitude and slope, with any other parameters, about the maximum likelihood and with "
                    + "the inverse Hessian as their covariance."
            );
        }
    }

    public void DescribeTests(MethodsText text, CheckResult check)
    {
        if (check.FluxTest is not null)
            text.DescribeFluxTests(data);
    }

    private TextTable Surveys()
    {
        string unit = result.FluxUnit;
        string brightness = $"{data.Quantity} ({unit})";
        return new TextTable(
            "Surveys",
            ["survey", "beam", "FWHM (arcmin)", "time (h)", "beams", $"threshold ({unit})", "bursts", brightness],
            [.. data.Surveys.Take(MostSurveys).Select(Row)],
            data.Surveys.Count > MostSurveys ? [$"These are the first {MostSurveys} of {data.Surveys.Count.Grouped()}."] : []
        )
        {
            NameColumns = 2,
        };
    }

    private static string? Term(string parameter) =>
        parameter.StartsWith("beta_", StringComparison.Ordinal)
            ? $"the logarithm of the rate rises by `{parameter}` per unit of {parameter["beta_".Length..]}"
            : Terms.GetValueOrDefault(parameter);

    private static string[] Row(Survey survey) =>
        [
            survey.Name,
            survey.Beam.Label,
            (survey.Beam as RadialBeam)?.FwhmArcmin?.Plain() ?? "",
            survey.TimeHours?.Plain() ?? "unknown",
            survey.Beams.Plain(),
            survey.Threshold.Plain(),
            $"{survey.BurstCount}",
            Prose.List(survey.Bursts.Select(burst => (burst.IsLowerLimit ? ">" : "") + burst.Flux.Plain()), 4),
        ];
}
