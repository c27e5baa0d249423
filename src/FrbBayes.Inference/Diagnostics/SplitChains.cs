namespace FrbBayes.Inference.Diagnostics;

/// <summary>Chains cut in half, so that a drift looks like a disagreement, each centred on its own mean.</summary>
internal sealed class SplitChains
{
    private readonly double[] centred;

    /// <param name="draws">Chain after chain. They are centred in place.</param>
    /// <param name="chains">How many chains they hold.</param>
    public SplitChains(double[] draws, int chains)
    {
        centred = draws;
        Count = 2 * chains;
        Stride = draws.Length / chains;
        var means = new double[Count];
        for (int half = 0; half < Count && Length > 0; half++)
        {
            Span<double> values = Half(half);
            double mean = means[half] = Lanes.Sum(values) / Length;
            foreach (ref double value in values)
                value -= mean;
            Within += Lanes.Dot(values, values) / (Length - 1) / Count;
        }

        double grand = means.Average();
        Pooled = Within * (Length - 1) / Length + means.Sum(mean => (mean - grand) * (mean - grand)) / (Count - 1);
    }

    public int Count { get; }

    public int Length => Stride / 2;

    /// <summary>The mean variance within a half chain.</summary>
    public double Within { get; }

    /// <summary>The estimate of the posterior variance from within and between the halves.</summary>
    public double Pooled { get; }

    public double RHat => Math.Sqrt(Pooled / Within);

    private int Stride { get; }

    /// <summary>A chain of odd length loses its middle draw.</summary>
    public Span<double> Half(int half) => centred.AsSpan(half / 2 * Stride + half % 2 * (Stride - Length), Length);
}
