using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Samplers;
using FrbBayes.Inference.Search;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Inference.Evidence;

/// <summary>The optimal bridge (Meng and Wong 1996) between posterior draws and a mixture shaped like them.</summary>
internal static class BridgeSampling
{
    // With a fitting mixture these give ln Z to about 0.003, and to 0.015 where the density is too costly for as many.
    private const int MostPairs = 40_000;
    private const int MostCostlyPairs = 2000;
    private const int FewestDraws = 50;

    /// <summary>Null when the draws are too few, or too stuck.</summary>
    /// <param name="density">What was sampled.</param>
    /// <param name="guide">The mixture that the chains jumped by. Without one, a single component is fitted to the draws.</param>
    /// <param name="chains">The draws.</param>
    /// <param name="random">Draws from the mixture.</param>
    /// <param name="threads">How many evaluate the density.</param>
    public static LogEvidence? Estimate(ILogDensity density, Mixture? guide, Chains chains, RandomStream random, int threads)
    {
        // The first half of each chain may fit and the second is bridged: using a draw for both would bias the result.
        int half = chains.DrawsPerChain / 2;
        int perChain = Math.Min(half, (density.GradientCost > 1 ? MostCostlyPairs : MostPairs) / chains.Count);
        if (perChain < FewestDraws || (guide ?? FittedTo(Draws(chains, first: 0, Math.Min(half, MostPairs)))) is not { } mixture)
            return null;

        double[][] draws = Draws(chains, first: half, perChain);
        double[] atDraws = mixture.LogRatios(draws, density.LogDensities(draws, threads));
        var proposals = new ImportanceSample(density, mixture, draws.Length, random, threads);
        return Iterate(atDraws, proposals.LogRatios, chains.Count);
    }

    // Evenly spaced through one half of each chain.
    private static double[][] Draws(Chains chains, int first, int perChain) =>
        [
            .. from chain in Enumerable.Range(0, chains.Count)
               from i in Enumerable.Range(0, perChain)
               select chains.Point(chain * chains.DrawsPerChain + first + i * (chains.DrawsPerChain / 2 / perChain)),
        ];

    private static Mixture? FittedTo(double[][] draws)
    {
        var moments = new RunningCovariance(draws[0].Length);
        Array.ForEach(draws, draw => moments.Add(draw));
        return Cholesky.Of(moments.Covariance) is { } shape ? new Mixture([new Component(1, moments.Mean, shape)]) : null;
    }

    private static LogEvidence? Iterate(double[] atDraws, double[] atProposals, int chainCount)
    {
        double estimate = atDraws.Median();
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double[] fromProposals = Array.ConvertAll(atProposals, ratio => 1 / (1 + Math.Exp(estimate - ratio)));
            double[] fromDraws = Array.ConvertAll(atDraws, ratio => 1 / (1 + Math.Exp(ratio - estimate)));
            double change = Math.Log(fromProposals.Average() / fromDraws.Average());
            estimate += change;
            if (Math.Abs(change) < 1e-9)
            {
                // Frühwirth-Schnatter (2004): the relative variances of the two means add.
                double variance =
                    RelativeVariance(fromProposals) / fromProposals.Length
                    + RelativeVariance(fromDraws) / EffectiveSize.Of(new SplitChains(fromDraws, chainCount));
                return new LogEvidence(estimate, Math.Sqrt(variance));
            }
        }

        return null;
    }

    private static double RelativeVariance(double[] values) => values.Variance() / Math.Pow(values.Average(), 2);
}
