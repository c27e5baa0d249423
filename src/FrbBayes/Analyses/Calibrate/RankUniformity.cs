namespace FrbBayes.Analyses.Calibrate;

/// <summary>
/// A simultaneous band for the distribution function of uniform ranks, after Säilynoja, Bürkner and Vehtari (2022): each
/// point's deviation is scaled by its binomial error, and the largest is compared with simulated uniform samples.
/// </summary>
internal sealed class RankUniformity
{
    private const int Simulations = 2000;
    private readonly int count;
    private readonly int bins;
    private readonly SortedDraws largest;

    /// <param name="count">How many ranks a sample holds.</param>
    /// <param name="bins">Ranks run from 0 to one less than this.</param>
    /// <param name="random">Draws the reference samples.</param>
    public RankUniformity(int count, int bins, RandomStream random)
    {
        this.count = count;
        this.bins = bins;
        largest = new SortedDraws([
            .. Enumerable.Range(0, Simulations).Select(_ => Largest(Enumerable.Range(0, count).Select(_ => random.Next(bins)))),
        ]);
    }

    /// <summary>The share of ranks below each of 0, 1, …, bins, minus the uniform share.</summary>
    public double[] Deviations(IEnumerable<int> ranks)
    {
        var below = new double[bins + 1];
        foreach (int rank in ranks)
            below[rank + 1]++;
        for (int bin = 1; bin <= bins; bin++)
            below[bin] += below[bin - 1];
        return [.. below.Select((number, bin) => number / count - (double)bin / bins)];
    }

    /// <summary>
    /// The half-width that the deviations of uniform ranks stay inside, all at once, with probability <paramref name="level"/>.
    /// </summary>
    public double[] Band(double level) =>
        [.. Enumerable.Range(0, bins + 1).Select(bin => largest.Quantile(level) * BinomialError(bin))];

    public double PValue(IEnumerable<int> ranks) =>
        (1 + Simulations * (1 - largest.ShareBelow(Largest(ranks) - 1e-9))) / (1 + Simulations);

    private double BinomialError(int bin) => Math.Sqrt((double)bin * (bins - bin) / count) / bins;

    private double Largest(IEnumerable<int> ranks) =>
        Deviations(ranks).Select((deviation, bin) => bin % bins == 0 ? 0 : Math.Abs(deviation) / BinomialError(bin)).Max();
}
