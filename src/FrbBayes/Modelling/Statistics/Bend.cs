using MathNet.Numerics;

namespace FrbBayes.Modelling.Statistics;

/// <summary>
/// Tests whether the brighter bursts fall off as steeply as the fainter. A fitted index runs between the two slopes of a law
/// that bends, which hides much of the bend from a Kolmogorov–Smirnov test.
/// </summary>
internal static class Bend
{
    // With fewer on a side, a tie between rounded fluxes could decide the test.
    private const int FewestOnEachSide = 10;

    private static readonly double[] BrighterFractions = [0.8, 0.5, 0.2, 0.05];

    /// <summary>Null for too few bursts.</summary>
    /// <param name="shares">For each burst, the law's chance of a brighter one.</param>
    public static Outcome? Test(List<double> shares)
    {
        // The excess x = −ln share is exponential. A burst below threshold has none, and is left to the other tests.
        double[] excesses = [.. shares.Where(share => share < 1).Select(share => -Math.Log(Math.Max(share, double.Epsilon)))];
        Array.Sort(excesses);
        int bursts = excesses.Length;
        double total = excesses.Sum();
        int splitsTried = 0;
        double least = 1;
        foreach (double fraction in BrighterFractions)
        {
            int brighter = (int)(fraction * bursts);
            int fainter = bursts - brighter;
            if (Math.Min(brighter, fainter) < FewestOnEachSide)
                continue;

            // What the k brightest of n add beyond the next is a Beta(k, n − k) part of the total, whatever the index
            // (Rényi 1953).
            double beyond = 0;
            for (int i = fainter; i < bursts; i++)
                beyond += excesses[i] - excesses[fainter - 1];
            double part = Math.Min(beyond / total, 1);
            least = Math.Min(least, SpecialFunctions.BetaRegularized(brighter, fainter, part));
            least = Math.Min(least, SpecialFunctions.BetaRegularized(fainter, brighter, 1 - part));
            splitsTried++;
        }

        return splitsTried == 0 ? null : new Outcome(Outcome.LeastOf(2 * splitsTried, least));
    }
}
