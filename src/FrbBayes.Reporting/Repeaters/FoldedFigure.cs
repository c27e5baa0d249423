using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Reporting.Figures;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>The bursts folded at the period, over the exposure at each phase.</summary>
internal static class FoldedFigure
{
    private const int FewestBins = 12;
    private const int MostBins = 48;
    private const int BinsInWindow = 5;

    // The interval on a bin is the usual one of a histogram.
    private const double OneSigma = 0.6827;

    public static Figure? Of(FittedSource? fitted)
    {
        if (fitted?.State.Cycle is not { } cycle)
            return null;
        int bins = Math.Clamp((int)(BinsInWindow / cycle.ActiveShare()), FewestBins, MostBins);
        var bursts = new int[bins];
        var expected = new double[bins];
        var hours = new double[bins];
        foreach (Session session in fitted.Model.Data.Sessions)
        {
            int bin = Math.Min((int)((cycle.PhaseOf(session.MiddleMjd) + 0.5) * bins), bins - 1);
            bursts[bin] += session.BurstCount;
            expected[bin] += session.LiveDays * fitted.State.SteadyRateOf(session);
            hours[bin] += 24 * session.Days;
        }

        var phases = new Axis("Phase from the peak", -0.5, 0.5) { Unit = "cycle" };
        return Figure.Of(
            "folded",
            $"The sessions folded at the {fitted.Label}: a period of {cycle.PeriodDays.Show(6)} days, with a peak at MJD "
                + $"{cycle.PeakMjd.Decimals(2)}. Above, each bin's bursts over those that the mean rate would give in its "
                + "sessions, with Poisson 68% intervals or upper limits. The shaded window holds "
                + $"{CycleShape.BurstsInWindow.Percent()} of the model's bursts. Below, the time on source.",
            Rates(phases.Unlabelled(), cycle, fitted, bursts, expected),
            Exposure(phases, hours)
        );
    }

    private static Panel Rates(Axis phases, CycleShape cycle, FittedSource fitted, int[] bursts, double[] expected)
    {
        var points = new PoissonPoints(OneSigma);
        for (int bin = 0; bin < bursts.Length; bin++)
        {
            if (expected[bin] > 0)
                points.Add(Prose.Count(bursts[bin], "burst"), (bin + 0.5) / bursts.Length - 0.5, bursts[bin], 1 / expected[bin]);
        }

        // A bin that was barely observed has an interval that would flatten the rest.
        double highest =
            points.Detections.Select(point => Math.Min(point.YRange!.Value.High, 2 * point.Y)).DefaultIfEmpty().Max();
        double top = 1.08 * Math.Max(cycle.MultiplierAt(0), highest);
        var panel = new Panel("rate", phases, new Axis("Rate over the mean", -0.04 * top, top), 150);
        double half = cycle.ActiveShare() / 2;
        var height = new Interval(panel.Y.Low, top);
        panel.Band("active window", [-half, half], [height, height], fitted.Look.Shaded);
        panel.Line(fitted.Label, new Curve(phases.Steps(), Array.ConvertAll(phases.Steps(), cycle.MultiplierAt)), fitted.Look);
        points.AddTo(panel, "observed", 3.5f);
        return panel;
    }

    private static Panel Exposure(Axis phases, double[] hours)
    {
        var panel = new Panel("exposure", phases, new Axis("On source", 0, 1.15 * hours.Max()) { Unit = "h" }, 60);
        double[] edges = [.. Enumerable.Range(0, hours.Length + 1).Select(i => (double)i / hours.Length - 0.5)];
        panel.Line("time on source", Curve.Steps(edges, hours), Style.Observed with { LineWidth = 1 }, inLegend: false);
        return panel;
    }
}
