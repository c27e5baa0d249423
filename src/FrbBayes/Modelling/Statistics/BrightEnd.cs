using MathNet.Numerics;

namespace FrbBayes.Modelling.Statistics;

/// <summary>
/// Tests the brightest bursts, to which a Kolmogorov–Smirnov test is nearly blind: a law can pass that and still expect a dozen
/// bursts above the brightest that was seen.
/// </summary>
internal static class BrightEnd
{
    // The 1st, 4th, 16th… brightest are tried, within the brightest quarter.
    private const int RankRatio = 4;

    /// <summary>Null for too few bursts.</summary>
    /// <param name="logFluxes">Of the bursts, in any order.</param>
    /// <param name="expectedAbove">How many of those same bursts the law expects above a log flux.</param>
    /// <param name="unit">Of the fluxes.</param>
    public static Outcome? Test(double[] logFluxes, Func<double, double> expectedAbove, string unit)
    {
        double[] sorted = [.. logFluxes];
        Array.Sort(sorted);
        int bursts = sorted.Length;
        int ranksTried = 0;
        Outcome? worst = null;
        for (int rank = 1; rank <= bursts / RankRatio; rank *= RankRatio)
        {
            Outcome outcome = AtRank(rank, bursts, sorted[^rank], expectedAbove(sorted[^rank]), unit);
            ranksTried++;
            if (worst is null || outcome.PValue < worst.PValue)
                worst = outcome;
        }

        return worst is null ? null : worst with { PValue = Outcome.LeastOf(ranksTried, worst.PValue) };
    }

    // The share expected above the k-th brightest of n is Beta(k, n − k + 1). If the bursts have different thresholds, it
    // scatters less than that (Hoeffding 1956), and the test errs towards passing.
    private static Outcome AtRank(int rank, int bursts, double logFlux, double expected, string unit)
    {
        double share = Math.Clamp(expected / bursts, 0, 1);
        double tooMany = SpecialFunctions.BetaRegularized(rank, bursts - rank + 1, share);
        double tooFew = SpecialFunctions.BetaRegularized(bursts - rank + 1, rank, 1 - share);
        string flux = $"{Math.Exp(logFlux).Show()} {unit}";
        string detail =
            tooFew < tooMany
                ? $"it expects {expected.Show(2)} bursts above {flux}, and the data have {(rank == 1 ? "none" : rank - 1)}"
                : $"it expects {expected.Show(2)} bursts of {flux} or more, and the data have {rank}";
        return new Outcome(Outcome.LeastOf(2, Math.Min(tooMany, tooFew)), detail);
    }
}
