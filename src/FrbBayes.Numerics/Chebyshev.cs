namespace FrbBayes.Numerics;

/// <summary>Polynomial interpolation between −1 and 1, at the points that keep its error even.</summary>
internal static class Chebyshev
{
    public static double[] Nodes(int count) => [.. Enumerable.Range(0, count).Select(i => Math.Cos(Math.PI * (i + 0.5) / count))];

    /// <summary>Turns a function's values at the nodes into the coefficients of 1, x, x², ….</summary>
    public static void ToPowers(ReadOnlySpan<double> nodes, Span<double> values)
    {
        // Divided differences, then Newton's form multiplied out.
        int last = nodes.Length - 1;
        for (int order = 1; order <= last; order++)
        {
            for (int i = last; i >= order; i--)
                values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
        }

        for (int k = last - 1; k >= 0; k--)
        {
            for (int i = k; i < last; i++)
                values[i] -= nodes[k] * values[i + 1];
        }
    }
}
