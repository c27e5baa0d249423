namespace FrbBayes.Reporting.Densities;

/// <summary>
/// One peak's draws on the scale w · asinh((x − mode) / w). A spike on a plateau has a small w, so that one kernel on this
/// scale is narrow at the spike and wide on the plateau. A normal has a large w, and is left as it is.
/// </summary>
internal sealed class Stretch
{
    private readonly double mode;
    private readonly double knee;

    public Stretch(Sample sample, List<int> members, Cells picture)
    {
        var draws = new double[members.Count];
        for (int i = 0; i < draws.Length; i++)
            draws[i] = sample.Draws[members[i]];
        double mean = Mean(draws);
        double spread = Math.Max(Spread(draws, mean), picture.Width);

        var bins = new Cells(mean - 5 * spread, mean + 5 * spread, 40);
        var counts = new int[bins.Count];
        int fullest = 0;
        foreach (double draw in draws)
        {
            int bin = (int)Math.Clamp(Math.Round(bins.Index(draw)), 0, bins.Count - 1);
            if (++counts[bin] > counts[fullest])
                fullest = bin;
        }

        // The height of a normal of this spread, over the histogram's.
        double bluntness = draws.Length * bins.Width / (spread * Math.Sqrt(Math.Tau) * counts[fullest]);
        mode = bins.Centre(fullest);
        knee = spread * bluntness / Math.Max(1 - bluntness * bluntness, 1e-3);
        Values = Array.ConvertAll(draws, Apply);
        Bounds = new Interval(Apply(sample.Bounds.Low), Apply(sample.Bounds.High));
    }

    public double[] Values { get; }

    public Interval Bounds { get; }

    /// <summary>Roughly how many independent draws these are worth, from the correlation of each with the next.</summary>
    public double EffectiveDraws
    {
        get
        {
            double mean = Mean(Values);
            double product = 0;
            for (int i = 1; i < Values.Length; i++)
                product += (Values[i] - mean) * (Values[i - 1] - mean);
            double correlation = product > 0 ? product / (Values.Length * Math.Pow(Spread(Values, mean), 2)) : 0;
            return Values.Length * (1 - correlation) / (1 + correlation);
        }
    }

    public static double Mean(double[] values) => MathNet.Numerics.Statistics.ArrayStatistics.Mean(values);

    /// <summary>The root mean square about a centre.</summary>
    public static double Spread(double[] values, double centre)
    {
        double sum = 0;
        foreach (double value in values)
            sum += (value - centre) * (value - centre);
        return Math.Sqrt(sum / values.Length);
    }

    public double Apply(double x) => knee * Math.Asinh((x - mode) / knee);

    public double Slope(double x) => 1 / double.Hypot(1, (x - mode) / knee);
}
