using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>ln Q, with its slopes in ln X and in a.</summary>
internal readonly record struct LogQ(Vector<double> Value, Vector<double> ByLogX, Vector<double> ByA);

/// <summary>
/// ln Q(a, X) at one a: by the series for 1 − Q up to where Q is small, and by Legendre's continued fraction beyond. The
/// regularised incomplete gamma function is summed here because its slope in a is needed too, and its logarithm where it would
/// underflow.
/// </summary>
internal readonly ref struct IncompleteGamma
{
    /// <summary>The doubles that it needs to work in.</summary>
    public const int Room = 2 * MostTerms;

    private const int MostTerms = 400;

    private readonly double a;
    private readonly double logGamma;
    private readonly double digamma;
    private readonly double seriesEnd;

    // In turn, the coefficient of (X / seriesEnd)ⁿ in Σ Xⁿ / ((a + 1) … (a + n)), and its slope in a.
    private readonly Span<double> coefficients;

    public IncompleteGamma(double a, Span<double> room)
    {
        this.a = a;
        logGamma = SpecialFunctions.GammaLn(a + 1);
        digamma = SpecialFunctions.DiGamma(a + 1);
        seriesEnd = a + 2 * Math.Sqrt(a) + 4;

        double term = 1;
        double harmonic = 0;
        int n = 0;
        while (n < MostTerms && term > 1e-15)
        {
            room[2 * n] = term;
            room[2 * n + 1] = -term * harmonic;
            n++;
            double inverse = 1 / (a + n);
            term *= seriesEnd * inverse;
            harmonic += inverse;
        }

        coefficients = room[..(2 * n)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LogQ At(Vector<double> logX)
    {
        logX = Vector.ClampNative(logX, new(-1e9), new(300.0));
        Vector<double> x = Inlined.Exp(Vector.MaxNative(logX, new(-700.0)));
        var end = new Vector<double>(seriesEnd);
        if (Vector.LessThanAll(x, end))
            return BySeries(logX, x);
        LogQ far = ByFraction(logX, Vector.MaxNative(x, end));
        if (Vector.GreaterThanOrEqualAll(x, end))
            return far;

        LogQ near = BySeries(Vector.MinNative(logX, new(Math.Log(seriesEnd))), Vector.MinNative(x, end));
        Vector<long> isNear = Vector.LessThan(x, end);
        return new LogQ(
            Vector.ConditionalSelect(isNear, near.Value, far.Value),
            Vector.ConditionalSelect(isNear, near.ByLogX, far.ByLogX),
            Vector.ConditionalSelect(isNear, near.ByA, far.ByA)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LogQ BySeries(Vector<double> logX, Vector<double> x)
    {
        Vector<double> ratio = x * (1 / seriesEnd);
        Vector<double> series = default;
        Vector<double> seriesByA = default;
        for (int i = coefficients.Length - 2; i >= 0; i -= 2)
        {
            series = Vector.MultiplyAddEstimate(series, ratio, new(coefficients[i]));
            seriesByA = Vector.MultiplyAddEstimate(seriesByA, ratio, new(coefficients[i + 1]));
        }

        Vector<double> front = Inlined.Exp(Vector.MaxNative(a * logX - x - new Vector<double>(logGamma), new(-700.0)));
        Vector<double> q = Vector<double>.One - front * series;
        Vector<double> frontOverQ = front / q;
        return new LogQ(
            Inlined.Log(q),
            -a * frontOverQ,
            -frontOverQ * (series * (logX - new Vector<double>(digamma)) + seriesByA)
        );
    }

    // Γ(a, X) = X^a e^−X / F₀, with Fₙ = X + 2n + 1 − a − (n + 1)(n + 1 − a) / Fₙ₊₁.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LogQ ByFraction(Vector<double> logX, Vector<double> x)
    {
        int depth = 20 + (int)(2 * Math.Sqrt(a));
        Vector<double> fraction = x + new Vector<double>(2 * depth + 1 - a);
        Vector<double> fractionByA = -Vector<double>.One;
        for (int n = depth; n > 0; n--)
        {
            Vector<double> inverse = Vector<double>.One / fraction;
            Vector<double> part = n * (n - a) * inverse;
            fractionByA = (new Vector<double>(n) + part * fractionByA) * inverse - Vector<double>.One;
            fraction = x + new Vector<double>(2 * n - 1 - a) - part;
        }

        Vector<double> value = a * logX - x - Inlined.Log(fraction) - new Vector<double>(logGamma - Math.Log(a));
        return new LogQ(value, -fraction, logX - fractionByA / fraction - new Vector<double>(digamma - 1 / a));
    }
}
