using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace FrbBayes.Population.Physics;

/// <summary>
/// N(ε) = Γ(γ, ε/E_max) / Γ(γ, 10³⁹ erg/E_max): the bursts above an energy, for each one above 10³⁹ erg. Its functions take
/// s = ln(ε/E_max).
/// </summary>
internal sealed class EnergyLaw
{
    public const double LogReferenceErg = 39;

    private const int SeriesTerms = 18;
    private const int FractionTerms = 100;

    // Products of smaller numbers would be subnormal, which is slow.
    private const double LeastExponent = -300;

    private readonly double aboveOne;

    public EnergyLaw(Universe universe)
    {
        Gamma = universe.Gamma;
        LogCutOffErg = universe.LogEMax * Constants.Ln10;
        aboveOne = Math.Exp(LogFraction(1));
        LogNorm = LogUpperGamma(LogReferenceErg * Constants.Ln10 - LogCutOffErg);
    }

    public double Gamma { get; }

    /// <summary>ln E_max.</summary>
    public double LogCutOffErg { get; }

    /// <summary>ln of the denominator.</summary>
    public double LogNorm { get; }

    /// <summary>ln N.</summary>
    public double LogAbove(double s) => LogUpperGamma(s) - LogNorm;

    /// <summary>ln(−dN/ds).</summary>
    public double LogDensity(double s) => Gamma * s - Inlined.Exp(s) - LogNorm;

    /// <summary>
    /// ln Σ weight × weight × (−dN/ds) at s + X + X, over each pair of nodes. Both sets start with their least X.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogSumOfDensities(double s, ReadOnlySpan<Node> outer, ReadOnlySpan<Node> inner)
    {
        // The exponent γs − eˢ is a sum of products, so a pair of nodes costs one exponential.
        int width = Lanes.Pad(inner.Length);
        Span<double> shifts = stackalloc double[width];
        Span<double> factors = stackalloc double[width];
        Span<double> weights = stackalloc double[width];
        for (int k = 0; k < width; k++)
        {
            Node node = k < inner.Length ? inner[k] : inner[0] with { Weight = 0 };
            (shifts[k], factors[k], weights[k]) = (Gamma * node.X, Inlined.Exp(node.X), node.Weight);
        }

        double top = LogDensity(s + outer[0].X + inner[0].X);
        Vector<double> sum = default;
        foreach (Node node in outer)
        {
            var offset = Vector.Create(Gamma * (s + node.X) - LogNorm - top);
            double energy = Inlined.Exp(s + node.X);
            for (int k = 0; k < width / Vector<double>.Count; k++)
            {
                Vector<double> exponent = offset + shifts.Vectors()[k] - energy * factors.Vectors()[k];
                sum += node.Weight * weights.Vectors()[k] * Inlined.Exp(Vector.MaxNative(exponent, Vector.Create(LeastExponent)));
            }
        }

        return top + Math.Log(Vector.Sum(sum));
    }

    // Math.NET's incomplete gamma function needs γ > 0.
    private double LogUpperGamma(double s)
    {
        if (s >= 0)
            return LogFraction(Math.Exp(s));

        // From eˢ to 1, the series of e^−t is integrated term by term.
        double sum = aboveOne;
        double factor = 1;
        for (int k = 0; k < SeriesTerms; k++)
        {
            double power = Gamma + k;
            sum += factor * (power == 0 ? -s : -SpecialFunctions.Expm1(power * s) / power);
            factor /= -(k + 1);
        }

        return Math.Log(sum);
    }

    // Legendre's continued fraction (DLMF 8.9.2, its even part), for x ≥ 1. It needs fewer terms as x grows.
    private double LogFraction(double x)
    {
        double tail = 0;
        for (int k = 8 + (int)(FractionTerms / x); k > 0; k--)
            tail = k * (k - Gamma) / (x + 2 * k + 1 - Gamma - tail);
        return double.IsFinite(x) ? Gamma * Math.Log(x) - x - Math.Log(x + 1 - Gamma - tail) : double.NegativeInfinity;
    }
}
