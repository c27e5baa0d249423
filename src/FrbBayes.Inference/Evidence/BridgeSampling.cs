using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Samplers;
using FrbBayes.Inference.Search;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Inference.Evidence;


/// <summary>The optimal bridge (Meng and Wong 1996) between posterior draws and a simpler density shaped like them.</summary>
internal static class BridgeSampling
{
    private const int MostPairs = 40_000;
    private const int FewestDraws = 50;

    /// <summary>Bridges to a mixture that was fitted without the draws. Null when they are too few.</summary>
    public static LogEvidence? Estimate(ILogDensity density, Mixture mixture, Chains chains, RandomStream random, int threads)
    {
        int perChain = Math.Min(chains.DrawsPerChain / 2, MostPairs / chains.Count);
        if (perChain < FewestDraws)
            return null;
        double[][] atDraws = Workers.Map(chains.Count, threads, chain =>
        {
            var probe = new Mixture.Probe(mixture);
            var unusedGradient = new double[density.Dimension];
            return Enumerable
                .Range(0, perChain)
                .Select(i => chains.Point(chain * chains.DrawsPerChain + i * (chains.DrawsPerChain / perChain)))
                .Select(point => density.Evaluate(point, unusedGradient) - probe.At(point).LogDensity)
                .ToArray();
        });
        var proposals = new ImportanceSample(density, mixture, perChain * chains.Count, random, threads);
        return Iterate([.. atDraws.SelectMany(ratios => ratios)], proposals.LogRatios, chains.Count);
    }

    /// <summary>Bridges to a normal. Null when the draws are too few, or too stuck, to fit it.</summary>
    public static LogEvidence? Estimate(ILogDensity density, Chains chains, RandomStream random)
    {
        // The first half of each chain fits the normal and the second is bridged: using a draw for both would bias the result.
        int size = density.Dimension;
        int half = chains.DrawsPerChain / 2;
        int perChain = Math.Min(half, MostPairs / chains.Count);
        if (perChain < FewestDraws)
            return null;

        int[] early =
        [
            .. Enumerable
                .Range(0, chains.Count * perChain)
                .Select(i => i / perChain * chains.DrawsPerChain + i % perChain * (half / perChain)),
        ];
        var moments = new RunningCovariance(size);
        Array.ForEach(early, draw => moments.Add(chains.Point(draw)));
        if (Cholesky.Of(moments.Covariance) is not { } shape)
            return null;

        double logNorm = shape.LogDeterminant + size * Constants.LogSqrt2Pi;
        double[] gradient = new double[size];
        double[] proposal = new double[size];
        double LogRatio(double[] point)
        {
            double logDensity = density.Evaluate(point, gradient);
            double[] z = [.. point.Zip(moments.Mean, (x, mean) => x - mean)];
            shape.Whiten(z);
            return double.IsFinite(logDensity) ? logDensity + z.Sum(x => x * x) / 2 + logNorm : double.NegativeInfinity;
        }

        double[] atDraws = Array.ConvertAll(early, draw => LogRatio(chains.Point(draw + half)));
        double[] atProposals = Array.ConvertAll(early, _ =>
        {
            shape.Draw(moments.Mean, 1, random, proposal);
            return LogRatio(proposal);
        });
        return Iterate(atDraws, atProposals, chains.Count);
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
