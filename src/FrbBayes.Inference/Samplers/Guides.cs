using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>Makes the mixture that guides the chains. It is fixed before they start, and uses no seed of the user's.</summary>
internal static class Guides
{
    // Draws per chain of each pilot run. The runs lengthen, to give every component over a hundred draws as their number grows.
    private static readonly int[] PilotDraws = [2000, 4000, 4000, 8000];
    private const int PilotChains = 4;
    private const int PilotJumps = 4;
    private const int PilotWarmup = 500;

    /// <summary>
    /// Importance sampling fits most densities. If it leaves holes, pilot chains explore them by a random walk, which needs no
    /// gradients, and the mixture is refitted to their draws.
    /// </summary>
    /// <param name="landscape">What to fit.</param>
    /// <param name="typical">Any points that are known to be distributed as the density is.</param>
    /// <param name="threads">How many evaluate it.</param>
    public static ImportanceSample For(Landscape landscape, IEnumerable<double[]> typical, int threads)
    {
        ImportanceSample guide = MixtureFit.Of(landscape, typical, threads);
        foreach (int length in landscape.Density.Dimension <= MixtureFit.MostDimensions ? PilotDraws : [])
        {
            if (!guide.HasHoles || guide.Weights.EffectiveCount == 0)
                break;
            double[][][] draws = Workers.Map(PilotChains, threads, chain => Pilot(landscape.Density, guide, length, chain));
            guide = MixtureFit.ToDraws(landscape, guide, [.. draws.SelectMany(own => own)], threads);
        }

        return guide;
    }

    // A random walk takes about two steps for each dimension to cross a component.
    private static double[][] Pilot(ILogDensity density, ImportanceSample guide, int length, int index)
    {
        var random = new RandomStream(seed: length, index);
        double[] start = guide.Points[Weights.Resample(guide.Weights.Shares, 1, random)[0]];
        var schedule = new JumpSchedule(PilotJumps, Moves: 2 * density.Dimension);
        static IKernel Walker(ILogDensity local, RandomStream own) => new MetropolisKernel(local, own);
        var chain = new JumpingChain(density, guide.Mixture, schedule, Walker, start, random);
        chain.Warm(PilotWarmup, chain.Kernel.DefaultAcceptance);
        var draws = new double[length][];
        for (int i = 0; i < length; i++)
        {
            chain.Step();
            draws[i] = chain.Position.ToArray();
        }

        return draws;
    }
}
