using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Quadrature;

/// <summary>The quadrature of a whole density: a lattice on each mode's <see cref="Patch"/>.</summary>
internal sealed class Patchwork
{
    /// <param name="landscape">A density of one to three dimensions, and its modes.</param>
    /// <param name="marginal">A coordinate to resolve finely enough for its quantiles.</param>
    public Patchwork(Landscape landscape, int? marginal = null)
    {
        Laplace[] modes = landscape.Modes;
        ILogDensity[] patches = Patch.Split(landscape.Density, modes);
        var lattices = new List<Lattice>();
        int nodesLeft = Lattice.MostNodes;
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

    /// <summary>ln of a node's share of the integral.</summary>
    public double LogShare(Lattice lattice, int node) => lattice.LogValue(node) + lattice.LogCellVolume - LogIntegral;
}
