using System.Runtime.CompilerServices;

namespace FrbBayes.Population.Integrals;

/// <summary>
/// Weights on the lattice u = 0.2 m, where u is ln of a burst's fluence in Jy ms as it arrives. Summed against a rate that is
/// tabulated there, they give what a survey records. Beams, widths and thresholds each shift u, so their taps convolve.
/// </summary>
/// <param name="First">The m of the first weight.</param>
/// <param name="Weights">For m and those that follow.</param>
internal sealed record Taps(int First, double[] Weights)
{
    public const double Step = 0.2;

    // With these a cut-off is interpolated to 10⁻⁶ of the rate just below it.
    private const int Points = 12;

    // From any threshold, e⁴⁵ reaches the brightest burst that the parameters allow.
    private const int MostWeights = 225;

    private static readonly ConditionalWeakTable<GainPattern, Taps[]> OfBeams = [];

    // The integral over all u above.
    private static readonly Taps Above =
        new(1 - Points / 2, [.. Enumerable.Range(1 - Points / 2, MostWeights).Select(m => Step * Stencil.ShareBelow(m, Points))]);

    /// <summary>The weighted sum of a function at these u, each moved by <paramref name="shift"/>.</summary>
    public static Taps Of(Node[] nodes, double shift = 0)
    {
        int first = (int)Math.Floor((nodes.Min(node => node.X) + shift) / Step) - Points / 2 + 1;
        int last = (int)Math.Floor((nodes.Max(node => node.X) + shift) / Step) + Points / 2;
        var weights = new double[Math.Min(last - first + 1, MostWeights)];
        Span<double> own = stackalloc double[Points];
        foreach (Node node in nodes)
        {
            int start = Stencil.Weigh((node.X + shift) / Step, own, Points) - first;
            if (start + Points <= weights.Length)
                Lanes.AddScaled(weights.AsSpan(start), node.Weight, own);
        }

        return new Taps(first, weights);
    }

    /// <summary>A beam's taps, for the rate at a fluence or above it.</summary>
    public static Taps Through(GainPattern pattern, bool isAbove)
    {
        Taps[] both = OfBeams.GetValue(pattern, pattern =>
        {
            Taps beam = pattern == GainPattern.Point ? new Taps(0, [1]) : Of(pattern.Nodes);
            return [beam, beam.Then(Above)];
        });
        return both[isAbove ? 1 : 0];
    }

    /// <summary>Both shifts, one after the other. It is quickest if these taps are the fewer.</summary>
    public Taps Then(Taps other)
    {
        var weights = new double[Math.Min(Weights.Length + other.Weights.Length - 1, MostWeights)];
        for (int k = 0; k < Weights.Length; k++)
        {
            int length = Math.Min(other.Weights.Length, weights.Length - k);
            Lanes.AddScaled(weights.AsSpan(k), Weights[k], other.Weights.AsSpan(0, length));
        }

        return new Taps(First + other.First, weights);
    }

    /// <summary>The sum against a table that starts at m = <paramref name="bottom"/>, and is zero past its end.</summary>
    public double Apply(ReadOnlySpan<double> table, int bottom)
    {
        int start = First - bottom;
        int length = Math.Min(Weights.Length, table.Length - start);
        return length > 0 ? Lanes.Dot(Weights.AsSpan(0, length), table.Slice(start, length)) : 0;
    }
}
