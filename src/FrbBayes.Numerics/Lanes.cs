using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FrbBayes.Numerics;

/// <summary>
/// Vector sums whose order of addition depends on the length alone, never on where an array happens to lie in memory,
/// so that a seed gives the same bytes every time.
/// </summary>
internal static class Lanes
{
    /// <summary>The next whole number of vectors, in doubles.</summary>
    public static int Pad(int length) => (length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>A copy filled out to whole vectors.</summary>
    public static double[] Padded(IEnumerable<double> values, double filler = 0)
    {
        double[] exact = [.. values];
        return [.. exact, .. Enumerable.Repeat(filler, Pad(exact.Length) - exact.Length)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Vectors(this Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<double>> Vectors(this ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> left = x.Vectors();
        ReadOnlySpan<Vector<double>> right = y.Vectors();
        Vector<double> lanes = default;
        for (int i = 0; i < left.Length; i++)
            lanes += left[i] * right[i];
        double sum = Vector.Sum(lanes);
        for (int i = left.Length * Vector<double>.Count; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>Adds <paramref name="factor"/> × <paramref name="x"/> to the start of <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector<double>> terms = x.Vectors();
        Span<Vector<double>> sums = sum.Vectors()[..terms.Length];
        var factors = Vector.Create(factor);
        for (int i = 0; i < terms.Length; i++)
            sums[i] = Vector.MultiplyAddEstimate(factors, terms[i], sums[i]);
        for (int i = terms.Length * Vector<double>.Count; i < x.Length; i++)
            sum[i] += factor * x[i];
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }
}
