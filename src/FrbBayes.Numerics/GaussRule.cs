using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace FrbBayes.Numerics;

/// <summary>A point of a discrete measure.</summary>
internal readonly record struct Node(double X, double Weight);

/// <summary>
/// Replaces many weighted points with a few that give the same sum for any smooth function. On each panel the result is
/// the measure's own Gauss rule (Golub and Welsch 1969): positive weights, exact for polynomials of degree 11.
/// </summary>
internal static class GaussRule
{
    private const int Order = 6;

    /// <summary>Returns nodes in increasing order. <paramref name="panelOf"/> numbers the panel that holds a point.</summary>
    public static Node[] Compress(IEnumerable<Node> nodes, Func<double, int> panelOf)
    {
        var panels = new Dictionary<int, List<Node>>();
        List<Node>? panel = null;
        int previous = 0;
        foreach (Node node in nodes)
        {
            if (!(node.Weight > 0))
                continue;
            int index = panelOf(node.X);
            if ((panel is null || index != previous) && !panels.TryGetValue(index, out panel))
                panels[index] = panel = [];
            previous = index;
            panel.Add(node);

            // A Gauss rule keeps the moments that define it, so compressing as we go loses nothing and bounds the memory.
            if (panel.Count == 4096)
                panels[index] = panel = Reduce(panel);
        }

        return [.. panels.Values.SelectMany(Reduce).OrderBy(node => node.X)];
    }

    // Stieltjes' procedure: the three-term recurrence of the measure's orthonormal polynomials.
    private static List<Node> Reduce(List<Node> nodes)
    {
        if (nodes.Count <= Order)
            return nodes;

        ReadOnlySpan<Node> points = CollectionsMarshal.AsSpan(nodes);
        double low = points[0].X;
        double high = low;
        double mass = 0;
        foreach (Node point in points)
        {
            low = double.MinNative(low, point.X);
            high = double.MaxNative(high, point.X);
            mass += point.Weight;
        }

        double width = high - low;
        if (width < 1e-12)
            return [new Node(low, mass)];

        double[] x = new double[points.Length];
        double[] current = new double[points.Length];
        double[] previous = new double[points.Length];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (points[i].X - low) / width;
            current[i] = Math.Sqrt(points[i].Weight / mass);
        }

        var jacobi = new double[Order, Order];
        int size = 0;
        for (double coupling = 0; size < Order && (size == 0 || coupling > 1e-7); size++)
        {
            double centre = 0;
            double norm = 0;
            for (int i = 0; i < x.Length; i++)
                centre += x[i] * current[i] * current[i];
            for (int i = 0; i < x.Length; i++)
            {
                previous[i] = (x[i] - centre) * current[i] - coupling * previous[i];
                norm += previous[i] * previous[i];
            }

            jacobi[size, size] = centre;
            if (size > 0)
                jacobi[size, size - 1] = jacobi[size - 1, size] = coupling;
            coupling = Math.Sqrt(norm);
            double scale = 1 / coupling;
            for (int i = 0; i < x.Length; i++)
                previous[i] *= scale;
            (previous, current) = (current, previous);
        }

        var eigen = Matrix<double>.Build.Dense(size, size, (i, j) => jacobi[i, j]).Evd(Symmetricity.Symmetric);
        return
        [
            .. Enumerable
                .Range(0, size)
                .Select(k => new Node(low + width * eigen.EigenValues[k].Real, mass * Math.Pow(eigen.EigenVectors[0, k], 2))),
        ];
    }
}
