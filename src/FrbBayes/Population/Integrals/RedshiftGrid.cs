using System.Collections.Concurrent;
using FrbBayes.Population.Physics;
using MathNet.Numerics.Integration;

namespace FrbBayes.Population.Integrals;

/// <summary>
/// A Gauss–Legendre rule in z^¼. In ln z its nodes crowd towards high redshift, where the cosmic DM scatters least.
/// </summary>
internal sealed class RedshiftGrid
{
    // So many nodes resolve p(DM | z) down to this feedback. Less feedback needs more, in proportion.
    private const int FewestNodes = 80;
    private const double ResolvedFeedback = 0.28;
    private const int NodesPerRung = 16;

    private static readonly ConcurrentDictionary<int, RedshiftGrid> BySize = new();

    private RedshiftGrid(int count)
    {
        var rule = new GaussLegendreRule(Math.Pow(Shell.NearestZ, 0.25), Math.Pow(Shell.FarthestZ, 0.25), count);
        Shells = Array.ConvertAll(rule.Abscissas, root => new Shell(Math.Pow(root, 4)));
        Widths = [.. rule.Abscissas.Zip(rule.Weights, (root, weight) => 4 * Math.Pow(root, 3) * weight)];

        // Each node lies within the cell that the running sum of the weights gives it (Chebyshev, Markov and Stieltjes).
        Edges = new double[count + 1];
        double edge = rule.IntervalBegin;
        for (int i = 0; i <= count; i++)
        {
            Edges[i] = Math.Clamp(Math.Pow(edge, 4), Shell.NearestZ, Shell.FarthestZ);
            edge += i < count ? rule.GetWeight(i) : 0;
        }
    }

    public static Shell Nearest { get; } = new(Shell.NearestZ);

    /// <summary>Nearest first.</summary>
    public Shell[] Shells { get; }

    /// <summary>The weights, as dz.</summary>
    public double[] Widths { get; }

    /// <summary>The redshifts that part the nodes' cells.</summary>
    public double[] Edges { get; }

    public static RedshiftGrid For(double feedback, int fineness)
    {
        double wanted = FewestNodes * Math.Max(ResolvedFeedback / feedback, fineness);
        return BySize.GetOrAdd(NodesPerRung * (int)Math.Ceiling(wanted / NodesPerRung), count => new RedshiftGrid(count));
    }
}
