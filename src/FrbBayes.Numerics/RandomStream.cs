using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Numerics;

/// <summary>
/// xoshiro256++ (Blackman and Vigna 2021). A stream depends only on a seed and an index, never on the thread or the
/// runtime's version. It is a <see cref="Random"/> so that MathNet's distributions can draw from it.
/// </summary>
internal sealed class RandomStream : Random
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;
    private const int Pairs = 32;
    private readonly double[] normals = new double[2 * Pairs];
    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;
    private int normalsLeft;

    public RandomStream(long seed, long index = 0)
        : base(0)
    {
        ulong key = (ulong)Derive(seed, index);
        s0 = Mix(key += GoldenRatio);
        s1 = Mix(key += GoldenRatio);
        s2 = Mix(key += GoldenRatio);
        s3 = Mix(key + GoldenRatio);
    }

    /// <summary>A seed for a sub-task, unrelated to those of its siblings.</summary>
    public static long Derive(long seed, long index) => (long)Mix(Mix((ulong)seed + GoldenRatio) ^ ((ulong)index * GoldenRatio));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong bits = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return bits;
    }

    /// <summary>Uniform on the open interval (0, 1), so that its logarithm is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    public override int Next(int maxValue) => (int)(NextDouble() * maxValue);

    /// <summary>A standard normal draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextNormal()
    {
        if (normalsLeft == 0)
            DrawNormals();
        return normals[--normalsLeft];
    }

    /// <summary>An index drawn in proportion to weights, given their running sum.</summary>
    public int NextIndex(double[] cumulativeWeights)
    {
        int found = Array.BinarySearch(cumulativeWeights, NextDouble() * cumulativeWeights[^1]);
        return Math.Min(found < 0 ? ~found : found, cumulativeWeights.Length - 1);
    }

    protected override double Sample() => NextDouble();

    // Marsaglia's polar method, a batch at a time: rejection then needs no branch, and the logarithms are vectors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawNormals()
    {
        Span<double> first = normals.AsSpan(0, Pairs);
        Span<double> second = normals.AsSpan(Pairs);
        for (int kept = 0; kept < Pairs;)
        {
            double x = first[kept] = 2 * NextDouble() - 1;
            double y = second[kept] = 2 * NextDouble() - 1;
            kept += x * x + y * y < 1 ? 1 : 0;
        }

        Span<Vector<double>> xs = first.Vectors();
        Span<Vector<double>> ys = second.Vectors();
        for (int i = 0; i < xs.Length; i++)
        {
            Vector<double> inverse = Vector<double>.One / (xs[i] * xs[i] + ys[i] * ys[i]);
            Vector<double> scale = Vector.SquareRoot(2 * Inlined.Log(inverse) * inverse);
            xs[i] = xs[i] * scale;
            ys[i] = ys[i] * scale;
        }

        normalsLeft = normals.Length;
    }

    // SplitMix64's finaliser.
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
