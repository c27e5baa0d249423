using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.FluxLaws;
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
                () => PeriodsFigure.Of(fitted),
                () => FoldedFigure.Of(fitted),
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
        bool isOnlyModel = result is not (CompareResult or CoverageResult);
        string rate = data.HasThresholds
            ? $"a mean rate `rate` per day above {result.Pivot.Plain()} {result.FluxUnit} that falls with {data.Quantity} "
                + LawOf(parameters, isOnlyModel)
            : "one mean rate `rate` per day";
        text.Add($"We modelled {Page.DataOf(result)} on one source with {rate}, and treated the sessions as independent.");
        text.DescribeConversion(data);

        bool isClustered = parameters.Contains(SourceTerms.ShapeName);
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

        if (parameters.Contains(Cycle.PeriodName))
        {
            double reference = Cycle.ReferenceOf(data.Sessions);
            text.Add(
                $"{(isOnlyModel ? "An" : "In models with a period, an")} activity cycle multiplied the rate at each session's "
                    + "middle by a von Mises profile of mean 1, with period `period` and concentration `concentration`, which "
                    + $"peaks at the phase `phase` counted from MJD {reference.Decimals(5)}. We scanned the period's whole prior "
                    + "for peaks."
            );
        }

        string[] own = [.. parameters.Except(SourceTerms.Names)];
        if (own.Length > 0)
            text.Add($"We added terms of our own, with {Prose.List(own, own.Length)}: DESCRIBE THEM HERE.");
        DescribeData(text);
    }

    private static string LawOf(string[] parameters, bool isOnlyModel)
    {
        const string Power = "as a power law of index −b";
        const string Broken = "as a power law whose index turns smoothly from −b to −`b_bright` at `s_break`";
        return !parameters.Contains(BrokenFluxShape.BreakName) ? Power
            : isOnlyModel ? Broken
            : $"{Power} or, in models with a break, {Broken}";
    }

    private void DescribeData(MethodsText text)
    {
        if (data.MergedWithinSeconds > 0)
        {
            text.Add(
                $"Bursts less than {data.MergedWithinSeconds.Plain()} s apart were counted as one, and the likelihood allowed "
                    + "for the dead time that this leaves."
            );
        }

        if (data.MinFluence is { } least)
            text.Add($"We raised every threshold to at least {least.Plain()} {data.UnitLabel}, and left out the bursts below.");
        if (data.HasFluxErrors)
            text.Add($"The errors of the reported {data.Quantity} were taken as log-normal.");
        if (data.HasUnlistedBursts)
            text.Add("Bursts without a time entered only through their sessions' counts.");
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
            $"{session.BurstCount}",
        ];
}
