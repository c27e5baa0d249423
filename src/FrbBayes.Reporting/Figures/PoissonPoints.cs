using MathNet.Numerics.Distributions;

namespace FrbBayes.Reporting.Figures;

/// <summary>Estimates that are a count times a known factor, with their exact Poisson intervals.</summary>
internal sealed class PoissonPoints(double level)
{
    private readonly Dictionary<int, Interval> byCount = [];

    /// <summary>Those with a burst or more.</summary>
    public List<Datum> Detections { get; } = [];

    /// <summary>The one-sided upper limits of those without.</summary>
    public List<Datum> Limits { get; } = [];

    /// <summary>The values that an axis must hold to show them all.</summary>
    public List<double> Ends { get; } = [];

    /// <summary>Garwood's (1936) interval for the mean, which is one-sided for a count of zero.</summary>
    public static Interval Garwood(int count, double level) =>
        count == 0
            ? new Interval(0, -Math.Log(1 - level))
            : new Interval(Gamma.InvCDF(count, 1, (1 - level) / 2), Gamma.InvCDF(count + 1, 1, (1 + level) / 2));

    public void Add(string label, double x, int bursts, double perBurst)
    {
        if (!byCount.TryGetValue(bursts, out Interval counts))
            byCount[bursts] = counts = Garwood(bursts, level);
        Interval range = counts.Map(count => count * perBurst);
        if (bursts == 0)
            Limits.Add(new Datum(x, range.High) { Label = label });
        else
            Detections.Add(new Datum(x, bursts * perBurst) { YRange = range, Label = label });
        Ends.AddRange(bursts == 0 ? [range.High] : [range.Low, range.High]);
    }

    public void AddTo(Panel panel, string name, float markerSize = 4.5f)
    {
        panel.Points("upper limit", Limits, Style.UpperLimit with { MarkerSize = markerSize + 1, LineWidth = markerSize / 6 });
        panel.Points(name, Detections, Style.Observed with { MarkerSize = markerSize, LineWidth = markerSize / 6 });
    }
}
