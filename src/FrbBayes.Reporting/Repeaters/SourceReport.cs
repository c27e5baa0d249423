using FrbBayes.Modelling.CountLaws;
using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Reporting.Methods;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>All that the report says of a repeating source in particular.</summary>
internal sealed class SourceReport(AnalysisResult result, RepeatingSource data) : IModelReport
{
    private const int MostSessions = 100;

    private static readonly Reference Oppermann = new(
        "Oppermann et al.",
        2018,
        "Oppermann, N., Yu, H.-R., & Pen, U.-L. 2018, MNRAS, 475, 5109"
    );

    public IEnumerable<Func<Figure?>> Figures
    {
        get
        {
            if (result is not (FitResult or CheckResult))
                return [];
            FittedSource? fitted = data.TimedBursts > 0 ? FittedSource.Of(result) : null;
            return
            [
                () => TimelineFigure.Of(data, fitted, result.Level),
                () => WaitsFigure.Of(fitted, result.Level),
                () => FluencesFigure.Of(result, data, fitted),
            ];
        }
    }

    public TextTable DataTable =>
        new TextTable(
            "Sessions",
            ["session", "start (MJD)", "duration (s)", $"threshold ({data.UnitLabel})", "bursts"],
            [.. data.Sessions.Take(MostSessions).Select(Row)],
            [.. Page.CutNote(Math.Min(MostSessions, data.Sessions.Count), data.Sessions.Count, "first")]
        ).WithoutEmptyColumns();

    public void Describe(MethodsText text, string[] parameters)
    {
        string rate = data.HasThresholds
            ? $"a mean rate `rate` per day above {result.Pivot.Plain()} {result.FluxUnit} that falls with {data.Quantity} as a "
                + "power law of index −b"
            : "one mean rate `rate` per day";
        text.Add($"We modelled {Page.DataOf(result)} on one source with {rate}, and treated the sessions as independent.");
        text.DescribeConversion(data);

        bool isClustered = parameters.Contains(SourceTerms.ShapeName);
        bool isOnlyModel = result is not (CompareResult or CoverageResult);
        if (isClustered)
        {
            string process =
                $"a stationary renewal process with Weibull waiting times of shape `shape`, as in {text.Name(Oppermann)}";
            text.Add(
                isOnlyModel
                    ? $"Bursts followed {process}."
                    : $"Bursts followed a Poisson process or, in models with a shape, {process}."
            );
        }
        else
        {
            text.Add("Bursts followed a Poisson process within each session.");
        }

        if (parameters.Contains(NegativeBinomialCounts.Name))
        {
            text.Add(
                $"{(isOnlyModel ? "Each" : "In models with a scatter, each")} session, or group of sessions, had its own "
                    + "gamma-distributed rate multiplier, of mean 1 and standard deviation `scatter`."
            );
        }

        if (data.MergedWithinSeconds > 0)
            text.Add($"Bursts less than {data.MergedWithinSeconds.Plain()} s apart were counted as one.");
    }

    public void DescribeTests(MethodsText text, CheckResult check)
    {
        if (check.WaitTest is not null)
            text.Add("We tested the waits between bursts, rescaled by the fitted model, by a Kolmogorov–Smirnov test.");
        if (check.FluxTest is not null)
            text.DescribeFluxTests(data);
    }

    private static string[] Row(Session session) =>
        [
            session.Name,
            session.StartMjd.Decimals(5),
            session.DurationSeconds.Plain(),
            session.Threshold?.Plain() ?? "",
            $"{session.Bursts.Count}",
        ];
}
