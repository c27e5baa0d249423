using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Numerics;

/// <summary>
/// exp and log for the per-step paths, good to a few units in the last place. The runtime's own cannot be inlined, and
/// saving every register around each call was a third of the time of a step.
/// </summary>
internal static class Inlined
{
    private const double Log2E = 1.4426950408889634;
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    // Adding 1.5 × 2⁵² rounds to a whole number, and leaves it in the low bits.
    private const double Rounder = 6755399441055744;
    private const long SqrtHalfBits = 0x3FE6A09E667F3BCD;
    private const long OneBits = 1023L << 52;

    /// <summary>2ⁿ e^r with |r| ≤ ln 2 / 2, by Taylor's series in Estrin's order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp(double x)
    {
        if (!(Math.Abs(x) < 700))
            return Math.Exp(x);
        double shifted = Fma(x, Log2E, Rounder);
        double n = shifted - Rounder;
        double r = Fma(n, -Ln2Low, Fma(n, -Ln2High, x));
        double r2 = r * r;
        double r4 = r2 * r2;
        double low = Fma(r2, Fma(r, 1.0 / 6, 0.5), 1 + r);
        double middle = Fma(r2, Fma(r, 1.0 / 5040, 1.0 / 720), Fma(r, 1.0 / 120, 1.0 / 24));
        double high = Fma(r4, 1.0 / 479001600, Fma(r2, Fma(r, 1.0 / 39916800, 1.0 / 3628800), Fma(r, 1.0 / 362880, 1.0 / 40320)));
        return Fma(r4, Fma(r4, high, middle), low)
            * BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(shifted) + 1023) << 52);
    }

    /// <summary>The same for each lane, which the caller must keep within ±700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        Vector<double> shifted = Fma(x, All(Log2E), All(Rounder));
        Vector<double> n = shifted - All(Rounder);
        Vector<double> r = Fma(n, All(-Ln2Low), Fma(n, All(-Ln2High), x));
        Vector<double> r2 = r * r;
        Vector<double> r4 = r2 * r2;
        Vector<double> low = Fma(r2, Line(r, 1.0 / 6, 0.5), All(1) + r);
        Vector<double> middle = Fma(r2, Line(r, 1.0 / 5040, 1.0 / 720), Line(r, 1.0 / 120, 1.0 / 24));
        Vector<double> high = Fma(
            r4,
            All(1.0 / 479001600),
            Fma(r2, Line(r, 1.0 / 39916800, 1.0 / 3628800), Line(r, 1.0 / 362880, 1.0 / 40320))
        );
        return Fma(r4, Fma(r4, high, middle), low)
            * Vector.AsVectorDouble((Vector.AsVectorInt64(shifted) + Vector.Create(1023L)) << 52);
    }

    /// <summary>For normal x > 0: n ln 2 + 2 atanh(s), with x = 2ⁿ m, m within √2 of 1, and s = (m − 1) / (m + 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        // The power is n + 1023, which is never negative.
        Vector<long> bits = Vector.AsVectorInt64(x);
        Vector<long> power = (bits + Vector.Create(OneBits - SqrtHalfBits)) >>> 52;
        Vector<double> m = Vector.AsVectorDouble(bits + Vector.Create(OneBits) - (power << 52));
        Vector<double> n = Vector.AsVectorDouble(power + Vector.AsVectorInt64(All(Rounder))) - All(Rounder + 1023);
        Vector<double> s = (m - All(1)) / (m + All(1));
        Vector<double> s2 = s * s;
        Vector<double> s4 = s2 * s2;
        Vector<double> s8 = s4 * s4;
        Vector<double> low = Fma(s4, Line(s2, 2.0 / 7, 2.0 / 5), Line(s2, 2.0 / 3, 2));
        Vector<double> middle = Fma(s4, Line(s2, 2.0 / 15, 2.0 / 13), Line(s2, 2.0 / 11, 2.0 / 9));
        return Fma(s, Fma(s8, Fma(s8, Line(s2, 2.0 / 19, 2.0 / 17), middle), low), n * (Ln2High + Ln2Low));
    }

    /// <summary>x y + z, fused where the processor can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Fma(double x, double y, double z) => double.MultiplyAddEstimate(x, y, z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fma(Vector<double> x, Vector<double> y, Vector<double> z) =>
        Vector.MultiplyAddEstimate(x, y, z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Line(Vector<double> x, double slope, double intercept) =>
        Vector.MultiplyAddEstimate(x, Vector.Create(slope), Vector.Create(intercept));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> All(double value) => Vector.Create(value);
}
