using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Quadrature;

/// <summary>The quadrature of a whole density: a lattice on each mode's <see cref="Patch"/>.</summary>
internal sealed class Patchwork
{
    // A node is shared out among all the modes, and about this many of them cost as much as the rest of it.
    private const int ModesPerNodeCost = 16;

    // Lighter nodes are many, and together hold less than the quadrature's own error.
    private const double LeastNodeShare = 5e-9;

    /// <param name="landscape">A density of one to three dimensions, and its modes.</param>
    /// <param name="marginal">A coordinate to resolve finely enough for its quantiles.</param>
    /// <param name="mostNodes">With more, it gives up.</param>
    public Patchwork(Landscape landscape, int? marginal = null, int mostNodes = Lattice.MostNodes)
    {
        Laplace[] modes = landscape.Modes;
        ILogDensity[] patches = Patch.Split(landscape.Density, modes);
        var lattices = new List<Lattice>();
        int nodesLeft = mostNodes / (1 + modes.Length / ModesPerNodeCost);
        foreach ((ILogDensity patch, Laplace mode) in patches.Zip(modes))
        {
            double logRest = lattices.Select(lattice => lattice.LogIntegral).DefaultIfEmpty(double.NegativeInfinity).Max();
            lattices.Add(Lattice.Integrate(patch, mode, marginal, logRest, ref nodesLeft));
        }

        Lattices = [.. lattices];
        var weights = new Weights(Array.ConvertAll(Lattices, lattice => lattice.LogIntegral));
        Shares = weights.Shares;
        LogIntegral = weights.LogMean + Math.Log(Lattices.Length);
        Error = Lattices.Select((lattice, k) => Shares[k] * lattice.Error).Sum();
    }

    public Lattice[] Lattices { get; }

    /// <summary>Each lattice's share of the integral.</summary>
    public double[] Shares { get; }

    public double LogIntegral { get; }

    /// <summary>A bound on the integral's relative error.</summary>
    public double Error { get; }

    /// <summary>The nodes that hold mass, each with its share of the integral.</summary>
    public WeightedPoints Nodes()
    {
        var points = new List<double[]>();
        var shares = new List<double>();
        foreach (Lattice lattice in Lattices)
        {
            for (int node = 0; node < lattice.Count; node++)
            {
                double share = Math.Exp(lattice.LogValue(node) + lattice.LogCellVolume - LogIntegral);
                if (share < LeastNodeShare)
                    continue;
                points.Add(lattice.Point(node));
                shares.Add(share);
            }
        }

        double total = shares.Sum();
        return new WeightedPoints([.. points], [.. shares.Select(share => share / total)], double.PositiveInfinity);
    }
}
