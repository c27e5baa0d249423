using FrbBayes.Inference.Fitting;
using FrbBayes.Repeaters.Cycles;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>The evidence for a cycle against its period, and where the posterior puts its weight.</summary>
internal static class PeriodsFigure
{
    // More than a printer resolves across the page.
    private const int Columns = 1500;
    private const int Quantiles = 1000;

    public static Figure? Of(FittedSource? fitted)
    {
        if (fitted?.Model.Scan?.Trials is not { Count: > 1 } trials)
            return null;
        Interval range = fitted.Model.Terms.Cycle!.Periods;
        var periods = new Axis("Period", range.Low, range.High, range.High > 3 * range.Low ? Scale.Log : Scale.Linear) { Unit = "day" };
        bool isPoisson = fitted.Model.Terms is { Shape: null, CountLaw.HasMultipliers: false };
        string caption =
            "The evidence for a cycle of each period against none, from the sessions' counts: averaged over the priors of the phase "
            + "and the concentration, and over a log-uniform rate. "
            + (
                isPoisson
                    ? "It takes the counts as Poisson, so any scatter or clustering inflates it."
                    : "It allows for uneven counts only roughly, by discounting them; compare gives the model's own Bayes factor."
            );
        string label = isPoisson ? "ln Bayes factor" : "Rough ln Bayes factor";
        return fitted.Posterior is null
            ? new Figure("periods", caption, Style.TwoColumns, [[Evidence(periods, label, trials)]])
            : new Figure(
                "periods",
                caption + " Below, the fitted model's posterior probability that the period is shorter. Each step is one peak's weight.",
                Style.TwoColumns,
                [[Evidence(periods.Unlabelled(), label, trials)], [Weights(periods, fitted.Posterior[fitted.Model.Terms.Cycle.Period])]]
            );
    }

    private static Panel Evidence(Axis periods, string label, IReadOnlyList<Trial> trials)
    {
        // Each column keeps its lowest and its highest trial, so that no peak is lost.
        static Trial[] Extremes(IEnumerable<Trial> alike) =>
            [alike.MinBy(trial => trial.LogBayesFactor), alike.MaxBy(trial => trial.LogBayesFactor)];
        Trial[] shown =
        [
            .. trials.GroupBy(trial => (int)(Columns * periods.Share(trial.Period))).SelectMany(Extremes).Distinct().OrderBy(t => t.Period),
        ];
        double[] logFactors = Array.ConvertAll(shown, trial => trial.LogBayesFactor);
        var panel = new Panel("evidence", periods, Axis.Around(label, [0, .. logFactors]), 150);
        panel.Line("no cycle", new Curve([periods.Low, periods.High], [0, 0]), Style.Reference.Dashed);
        panel.Line("a cycle of that period", new Curve([.. shown.Select(trial => trial.Period)], logFactors), Style.Observed);
        return panel;
    }

    private static Panel Weights(Axis periods, MarginalPosterior period)
    {
        double[] shares = [.. Enumerable.Range(0, Quantiles).Select(i => (i + 0.5) / Quantiles)];
        double[] values = Array.ConvertAll(shares, share => periods.ValueAt(Math.Clamp(periods.Share(period.Quantile(share)), 0, 1)));
        var panel = new Panel("posterior", periods, new Axis("Probability below", -0.05, 1.05), 80);
        panel.Line("posterior", new Curve([periods.Low, .. values, periods.High], [0, .. shares, 1]), Style.Posterior);
        return panel;
    }
}
