using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>
/// The negative binomial over pools of groups. If a pool's cell expects m, and y = mv, then its groups at exposures e add
/// −m P(y) − Q(y), with P = Σ groups · e L(ye), L(y) = ln(1 + y) / y, and Q = Σ bursts · ln(1 + ye). P and Q hold no
/// parameter, so they are tabulated.
/// </summary>
internal sealed class PooledNegativeBinomial(int index, IReadOnlyList<GroupPool> pools, IReadOnlyList<int> counts) : ICountPart
{
    private readonly Table[] tables = [.. pools.Select(pool => new Table(pool))];
    private readonly RisingFactorials rising = new(counts);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> slopes, Span<double> gradient)
    {
        double v = theta[index] * theta[index];
        double value = rising.Log(v, out double byV);
        for (int pool = 0; pool < tables.Length; pool++)
        {
            double m = expected[pool];
            Vector256<double> sums = tables[pool].At(m * v);
            double p = sums[0];
            double q = sums[1];
            double byY = m * sums[2] + sums[3];
            value -= m * p + q;
            byV -= m * byY;
            slopes[pool] = -p - v * byY;
        }

        slopes[tables.Length..].Clear();
        gradient[index] += 2 * theta[index] * byV;
        return value;
    }

    /// <summary>
    /// P, Q, P′ and Q′ in Chebyshev panels, each built when first visited. Their only singularities lie at y = −1 / e, at least
    /// five half-widths from any panel's centre, so twelve points give eleven digits.
    /// </summary>
    private sealed class Table(GroupPool pool)
    {
        // A double's exponent and first mantissa bit number two panels an octave, here from 2⁻⁵ to 2⁵⁵. Panel 0 lies below.
        private const int Shift = 51;
        private const int Panels = 121;
        private const int Points = 12;
        private const long PanelZero = ((1023L - 5) << 1) - 1;
        private static readonly double[] Nodes = Chebyshev.Nodes(Points);
        private readonly Panel?[] panels = new Panel?[Panels];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> At(double y)
        {
            long number = Math.Max((BitConverter.DoubleToInt64Bits(Math.Abs(y)) >> Shift) - PanelZero, 0);
            return number < Panels ? (panels[number] ?? Build(number)).At(y) : Direct(y);
        }

        private static double Edge(long number) =>
            number == 0 ? 0 : BitConverter.Int64BitsToDouble((number + PanelZero) << Shift);

        // Two threads may both build a panel; they build the same one.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Panel Build(long number)
        {
            double half = (Edge(number + 1) - Edge(number)) / 2;
            var panel = new Panel { Centre = Edge(number) + half, PerHalfWidth = 1 / half };
            for (int i = 0; i < Points; i++)
                panel.Powers[i] = Direct(panel.Centre + half * Nodes[i]);

            Span<double> one = stackalloc double[Points];
            for (int function = 0; function < Vector256<double>.Count; function++)
            {
                for (int i = 0; i < Points; i++)
                    one[i] = panel.Powers[i][function];
                Chebyshev.ToPowers(Nodes, one);
                for (int i = 0; i < Points; i++)
                    panel.Powers[i] = panel.Powers[i].WithElement(function, one[i]);
            }

            Volatile.Write(ref panels[number], panel);
            return panel;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Vector256<double> Direct(double y)
        {
            Span<Vector<double>> exposures = pool.Exposures.AsSpan().Vectors();
            Span<Vector<double>> groups = pool.Groups.AsSpan().Vectors();
            Span<Vector<double>> bursts = pool.Bursts.AsSpan().Vectors();
            Vector<double> p = default;
            Vector<double> q = default;
            Vector<double> pSlope = default;
            Vector<double> qSlope = default;
            for (int i = 0; i < exposures.Length; i++)
            {
                Vector<double> e = exposures[i];
                Vector<double> inverse = Vector<double>.One / (Vector<double>.One + y * e);
                Vector<double> ratio = LogRatio.Of(y * e, inverse, out Vector<double> ratioSlope);
                p += groups[i] * e * ratio;
                q += bursts[i] * e * ratio;
                pSlope += groups[i] * e * e * ratioSlope;
                qSlope += bursts[i] * e * inverse;
            }

            return Vector256.Create(Vector.Sum(p), y * Vector.Sum(q), Vector.Sum(pSlope), Vector.Sum(qSlope));
        }

        [InlineArray(Points)]
        private struct Coefficients
        {
            private Vector256<double> first;
        }

        private sealed class Panel
        {
            public double Centre;
            public double PerHalfWidth;
            public Coefficients Powers;

            // Estrin's order, which has fewer dependent steps than Horner's.
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            public Vector256<double> At(double y)
            {
                Vector256<double> t = Vector256.Create((y - Centre) * PerHalfWidth);
                Vector256<double> t2 = t * t;
                Vector256<double> t4 = t2 * t2;
                Vector256<double> low = Fma(t2, Fma(t, Powers[3], Powers[2]), Fma(t, Powers[1], Powers[0]));
                Vector256<double> middle = Fma(t2, Fma(t, Powers[7], Powers[6]), Fma(t, Powers[5], Powers[4]));
                Vector256<double> high = Fma(t2, Fma(t, Powers[11], Powers[10]), Fma(t, Powers[9], Powers[8]));
                return Fma(t4, Fma(t4, high, middle), low);
            }

            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            private static Vector256<double> Fma(Vector256<double> x, Vector256<double> y, Vector256<double> z) =>
                Vector256.MultiplyAddEstimate(x, y, z);
        }
    }
}
