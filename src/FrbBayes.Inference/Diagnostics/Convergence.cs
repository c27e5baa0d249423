using MathNet.Numerics.Distributions;

namespace FrbBayes.Inference.Diagnostics;

/// <summary>
/// The diagnostics of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021) for one quantity, as R's posterior package
/// computes them. Each is NaN when the draws are constant or too few.
/// </summary>
public sealed class Convergence
{
    internal Convergence(ReadOnlySpan<double> draws, SortedDraws sorted, int chains)
    {
        double[] scratch = draws.ToArray();
        double mean = Lanes.Sum(draws) / draws.Length;
        double squares = 0;
        foreach (double draw in draws)
            squares += (draw - mean) * (draw - mean);
        Mean = mean;
        StandardDeviation = Math.Sqrt(squares / (draws.Length - 1));
        McseMean = StandardDeviation / Math.Sqrt(EffectiveSize.Of(new SplitChains(scratch, chains)));

        SplitChains bulk = NormalScores(sorted, folded: false, chains, scratch);
        EssBulk = EffectiveSize.Of(bulk);
        RHat = Math.Max(bulk.RHat, NormalScores(sorted, folded: true, chains, scratch).RHat);
        EssTail = Math.Min(
            EffectiveSize.Of(Indicators(draws, sorted.Quantile(0.05), chains, scratch)),
            EffectiveSize.Of(Indicators(draws, sorted.Quantile(0.95), chains, scratch))
        );
    }

    /// <summary>The mean of the draws.</summary>
    public double Mean { get; }

    /// <summary>Their standard deviation.</summary>
    public double StandardDeviation { get; }

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public double McseMean { get; }

    /// <summary>Rank-normalised, folded split R-hat. Above 1.01, the chains disagree.</summary>
    public double RHat { get; }

    /// <summary>The effective number of draws in the bulk.</summary>
    public double EssBulk { get; }

    /// <summary>The effective number of draws for the 5% and 95% quantiles, whichever is smaller.</summary>
    public double EssTail { get; }

    /// <summary>
    /// Diagnoses <paramref name="draws"/>, which hold <paramref name="chains"/> equal chains one after another.
    /// </summary>
    public static Convergence Of(ReadOnlySpan<double> draws, int chains)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(chains);
        if (draws.IsEmpty || draws.Length % chains != 0)
            throw new ArgumentException("The draws must divide into chains of equal length.", nameof(draws));
        return new Convergence(draws, new SortedDraws(draws), chains);
    }

    private static SplitChains Indicators(ReadOnlySpan<double> draws, double quantile, int chains, double[] scratch)
    {
        for (int i = 0; i < draws.Length; i++)
            scratch[i] = draws[i] <= quantile ? 1 : 0;
        return new SplitChains(scratch, chains);
    }

    // Blom's scores of the ranks of the draws or, if folded, of their distances from the median. Either way the highest
    // rank left is at one end of the sorted draws, so no second sort is needed. Ties share their mean rank.
    private static SplitChains NormalScores(SortedDraws sorted, bool folded, int chains, double[] scratch)
    {
        double[] values = sorted.Values;
        int[] places = sorted.Places;
        double median = sorted.Median;
        int length = values.Length / chains;
        int ranked = chains * (length - length % 2);
        double Key(int i) => folded ? Math.Abs(values[i] - median) : values[i];

        // The middle draw of an odd chain, which splitting drops, takes no rank.
        int Counts(int i) => length % 2 == 1 && places[i] % length == length / 2 ? 0 : 1;
        for (int low = 0, high = values.Length - 1, rank = ranked; low <= high;)
        {
            int firstLow = low;
            int firstHigh = high;
            int tied = 0;
            double top = Math.Max(Key(low), Key(high));
            while (low <= high && !(Key(high) < top))
                tied += Counts(high--);
            while (low <= high && Key(low) == top)
                tied += Counts(low++);

            double score = Normal.InvCDF(0, 1, (rank - (tied - 1) / 2.0 - 0.375) / (ranked + 0.25));
            for (int i = firstLow; i < low; i++)
                scratch[places[i]] = score;
            for (int i = firstHigh; i > high; i--)
                scratch[places[i]] = score;
            rank -= tied;
        }

        return new SplitChains(scratch, chains);
    }
}
