using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>
/// Σ over groups of Σ_{j&lt;n} ln(1 + jv). Its usual form in log-gamma functions loses every digit as v → 0, so the first
/// terms are added directly and the rest by the Euler–Maclaurin formula, at a cost that does not grow with n.
/// </summary>
internal sealed class RisingFactorials
{
    private const int Direct = 25;
    private readonly double[] terms;
    private readonly double[] groupsPastTerm;
    private readonly double[] ends;
    private readonly double[] groupsAtEnd;

    public RisingFactorials(IReadOnlyList<int> counts)
    {
        IEnumerable<int> js = Enumerable.Range(1, Math.Clamp(counts.DefaultIfEmpty().Max(), 1, Direct) - 1);
        terms = Lanes.Padded(js.Select(j => (double)j));
        groupsPastTerm = Lanes.Padded(js.Select(j => (double)counts.Count(n => n > j)));

        // A long sum's tail is F(n) − F(Direct).
        List<KeyValuePair<int, int>> tails = [.. counts.Where(n => n > Direct).CountBy(n => n)];
        if (tails.Count > 0)
            tails.Add(new(Direct, -tails.Sum(tail => tail.Value)));
        ends = Lanes.Padded(tails.Select(tail => (double)tail.Key));
        groupsAtEnd = Lanes.Padded(tails.Select(tail => (double)tail.Value));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Log(double v, out double slope)
    {
        Span<Vector<double>> js = terms.AsSpan().Vectors();
        Span<Vector<double>> groups = groupsPastTerm.AsSpan().Vectors();
        Vector<double> sum = default;
        Vector<double> slopes = default;
        for (int i = 0; i < js.Length; i++)
        {
            Vector<double> factor = Vector<double>.One + v * js[i];
            sum += groups[i] * Inlined.Log(factor);
            slopes += groups[i] * js[i] / factor;
        }

        slope = Vector.Sum(slopes);
        return Vector.Sum(sum) + (ends.Length > 0 ? Tails(v, ref slope) : 0);
    }

    // F(x) = ∫₀ˣ ln(1 + tv) dt − ln(1 + xv)/2 + r/12 − r³/360 + r⁵/1260, with r = v / (1 + xv).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Tails(double v, ref double slope)
    {
        Span<Vector<double>> xs = ends.AsSpan().Vectors();
        Span<Vector<double>> groups = groupsAtEnd.AsSpan().Vectors();
        Vector<double> one = Vector<double>.One;
        Vector<double> sum = default;
        Vector<double> slopes = default;
        for (int i = 0; i < xs.Length; i++)
        {
            Vector<double> x = xs[i];
            Vector<double> y = v * x;
            Vector<double> inverse = one / (one + y);
            Vector<double> r = v * inverse;
            Vector<double> r2 = r * r;
            Vector<double> ratio = LogRatio.Of(y, inverse, out Vector<double> ratioSlope);
            sum += groups[i] * (x * ((one + y) * ratio - one) - y * ratio / 2 + r * (one / 12 - r2 * (one / 360 - r2 / 1260)));
            slopes +=
                groups[i]
                * (
                    x * x * (ratioSlope + inverse)
                    - x * inverse / 2
                    + inverse * inverse * (one / 12 - r2 * (one / 120 - r2 / 252))
                );
        }

        slope += Vector.Sum(slopes);
        return Vector.Sum(sum);
    }
}
