using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Population.Integrals;

internal static class LogSum
{
    private const double LeastExponent = -700;

    /// <summary>ln Σ weight · exp(exponent), which neither overflows nor underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<Vector<double>> exponents, ReadOnlySpan<Vector<double>> weights)
    {
        Vector<double> highest = exponents[0];
        foreach (Vector<double> lanes in exponents)
            highest = Vector.MaxNative(highest, lanes);
        double top = highest[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            top = Math.Max(top, highest[lane]);

        Vector<double> sum = default;
        for (int k = 0; k < exponents.Length; k++)
            sum += weights[k] * Inlined.Exp(Vector.MaxNative(exponents[k] - Vector.Create(top), Vector.Create(LeastExponent)));
        return top + Math.Log(Vector.Sum(sum));
    }
}
