using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Inference;

/// <summary>
/// xoshiro256++ (Blackman and Vigna 2021). A stream depends only on a seed and an index, never on the thread or the
/// runtime's version. It is a <see cref="Random"/> so that MathNet's distributions can draw from it.
/// </summary>
internal sealed class RandomStream : Random
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;
    private ulong s0, s1, s2, s3;
    private double spareNormal = double.NaN;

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
        ulong bits = BitOperations.RotateLeft(s0 + s3, 23) + s0, shifted = s1 << 17;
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

    /// <summary>A standard normal draw, by Marsaglia's polar method.</summary>
    public double NextNormal()
    {
        double spare = spareNormal;
        if (!double.IsNaN(spare))
        {
            spareNormal = double.NaN;
            return spare;
        }

        double x, y, squared;
        do
        {
            (x, y) = (2 * NextDouble() - 1, 2 * NextDouble() - 1);
            squared = x * x + y * y;
        }
        while (squared >= 1);
        double scale = Math.Sqrt(-2 * Math.Log(squared) / squared);
        spareNormal = y * scale;
        return x * scale;
    }

    /// <summary>An index drawn in proportion to weights, given their running sum.</summary>
    public int NextIndex(double[] cumulativeWeights)
    {
        int found = Array.BinarySearch(cumulativeWeights, NextDouble() * cumulativeWeights[^1]);
        return Math.Min(found < 0 ? ~found : found, cumulativeWeights.Length - 1);
    }

    protected override double Sample() => NextDouble();

    // SplitMix64's finaliser.
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
