namespace FrbBayes.Inference.Search;

/// <summary>Independent draws from a mixture, each weighted by the density over the mixture's.</summary>
internal sealed class ImportanceSample
{
    // Weights that are merely uneven leave about half of the draws effective. Half of that again means a few huge ones.
    private const double LeastEvenEfficiency = 0.25;

    public ImportanceSample(ILogDensity density, Mixture mixture, int count, RandomStream random, int threads)
    {
        Mixture = mixture;
        Points = new double[count][];
        for (int i = 0; i < count; i++)
        {
            Points[i] = new double[density.Dimension];
            mixture.Draw(random, Points[i]);
        }

        LogDensities = density.LogDensities(Points, threads);
        LogRatios = mixture.LogRatios(Points, LogDensities);
        Weights = new Weights(LogRatios);
    }

    public Mixture Mixture { get; }

    public double[][] Points { get; }

    public double[] LogDensities { get; }

    public double[] LogRatios { get; }

    public Weights Weights { get; }

    /// <summary>Whether the density has mass in places that the mixture seldom draws from.</summary>
    public bool HasHoles => !(Weights.Efficiency > LeastEvenEfficiency);

    /// <summary>
    /// How often a chain would accept a jump to a draw from the mixture: the mean of min(w, w′) over pairs, over the mean of w.
    /// </summary>
    public double JumpAcceptance()
    {
        double[] rising = [.. Weights.Shares.Order()];
        double sum = 0;
        for (int i = 0; i < rising.Length; i++)
            sum += rising[i] * 2 * (rising.Length - 1 - i);
        return sum / (rising.Length - 1);
    }
}
