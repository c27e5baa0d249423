using FrbBayes.Population.Likelihoods;
using FrbBayes.Reporting.Methods;
using FrbBayes.Reporting.Pages;
using FrbBayes.Reporting.Surveys;

namespace FrbBayes.Reporting.Population;

/// <summary>All that the report says of the population's model in particular.</summary>
internal sealed class PopulationReport(AnalysisResult result, Dataset data) : IModelReport
{
    private const int MostSurveys = 100;

    private static readonly Reference James = new(
        "James et al.",
        2022,
        "James, C. W., Prochaska, J. X., Macquart, J.-P., et al. 2022, MNRAS, 509, 4775"
    );
    private static readonly Reference Macquart = new(
        "Macquart et al.",
        2020,
        "Macquart, J.-P., Prochaska, J. X., McQuinn, M., et al. 2020, Nature, 581, 391"
    );
    private static readonly Reference Madau = new("Madau & Dickinson", 2014, "Madau, P., & Dickinson, M. 2014, ARA&A, 52, 415");

    public IEnumerable<Func<Figure?>> Figures =>
        FittedPopulation.Of(result) is { } fitted
            ?
            [
                () => PlanesFigure.Of(fitted, result.Level),
                () => MacquartFigure.Of(fitted, result.Level),
                () => EnergiesFigure.Of(fitted, result.Level),
            ]
            : [];

    public TextTable DataTable =>
        new TextTable(
            "Surveys",
            [
                "survey", "beam", "time (h)", "threshold (Jy ms)", "frequency (MHz)", "sample (ms)", "channel (MHz)",
                "highest DM", "bursts", "redshifts used",
            ],
            [.. data.Surveys.Take(MostSurveys).Select(Row)],
            [.. Page.CutNote(MostSurveys, data.Surveys.Count, "first surveys")]
        )
        {
            NameColumns = 2,
        }.WithoutEmptyColumns();

    public void Describe(MethodsText text, string[] parameters)
    {
        text.Add(
            $"We modelled {Page.DataOf(result)} as a Poisson process in redshift, dispersion measure (DM) and fluence, after "
                + $"{text.Name(James)}. Energies follow a power law of cumulative slope `gamma`, with an exponential cut-off "
                + "whose logarithm in erg is log_e_max. The rate follows the star formation of "
                + $"{text.Name(Madau)} to the power `evolution`, from z = 0.001 to 5, in a flat universe whose matter has "
                + $"Ω = 0.30966 and whose baryons have Ωh² = 0.02242. The cosmic DM scatters as in {text.Name(Macquart)}, and "
                + "log₁₀ of a host's DM is normal, with mean host_mean and standard deviation host_sd."
        );
        SurveyMethods.DescribeBeams(text, data);
        int resolved = data.Surveys.Count(survey => survey.SampleMs is not null);
        if (resolved > 0)
        {
            text.Add(
                $"The threshold of {Prose.Count(resolved, "survey")} rose as the square root of a burst's effective width, which "
                    + "includes the sampling time and the smearing within a channel. We averaged over log-normal widths."
            );
        }

        if (resolved < data.Surveys.Count)
            text.Add($"We took {Prose.Count(data.Surveys.Count - resolved, "survey")} to be complete in fluence.");
        text.Add(
            $"We used {Prose.Count(data.Surveys.Sum(Hosted), "redshift")}, integrated over the others, and assumed that the "
                + "chance of finding a host does not depend on redshift at a given DM."
        );
        if (parameters.Contains("scatter"))
            text.Add($"In addition, {SurveyMethods.Overdispersion}.");
        SurveyMethods.DescribeBursts(text, data);
    }

    public void DescribeTests(MethodsText text, CheckResult check)
    {
        if (check.FluxTest is not null)
            text.DescribeFluxTests(data);
        if (check.DmTest is not null)
            text.Add("We tested each burst's DM against its survey's distribution by a Kolmogorov–Smirnov test.");
        if (check.RedshiftTest is not null)
            text.Add("We tested each redshift against its distribution given the DM in the same way, and for a single outlier.");
    }

    private static int Hosted(Survey survey) =>
        survey.Bursts.Count(burst => burst.Redshift is not null && Sighting.UsesRedshift(survey, burst));

    private static string[] Row(Survey survey) =>
        [
            survey.Name,
            survey.Beam.Label,
            survey.TimeHours?.Plain() ?? "unknown",
            survey.Threshold.Plain(),
            survey.FrequencyMhz?.Plain() ?? "",
            survey.SampleMs?.Plain() ?? "",
            survey.ChannelMhz?.Plain() ?? "",
            survey.MaxDm?.Plain() ?? "",
            $"{survey.BurstCount}",
            $"{Hosted(survey)}",
        ];
}
