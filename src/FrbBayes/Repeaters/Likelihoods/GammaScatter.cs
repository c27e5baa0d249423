using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// The density of u = ln m for a gamma multiplier m of mean 1, with α = 1 / scatter²: exp(−α (m − 1 − u)), times a constant.
/// Written so, it holds its digits as the scatter goes to zero.
/// </summary>
internal sealed class GammaScatter
{
    // A smaller scatter changes ln L by about 10⁻¹⁰ for each burst, and is taken as this.
    private const double LeastScatter = 1e-5;

    // From here on, three terms of Stirling's series are good to 10⁻¹³.
    private const double LargeAlpha = 30;

    private readonly double alphaByScatter;
    private readonly double logConstantByAlpha;

    public GammaScatter(double scatter)
    {
        double variance = Math.Pow(Math.Max(Math.Abs(scatter), LeastScatter), 2);
        Alpha = 1 / variance;
        alphaByScatter = -2 * scatter * Alpha * Alpha;

        // α ln α − α − ln Γ(α), and its slope.
        double v2 = variance * variance;
        LogConstant =
            Alpha < LargeAlpha
                ? Alpha * Math.Log(Alpha) - Alpha - SpecialFunctions.GammaLn(Alpha)
                : Math.Log(Alpha / Math.Tau) / 2 - variance * (1.0 / 12 - v2 * (1.0 / 360 - v2 / 1260));
        logConstantByAlpha =
            Alpha < LargeAlpha
                ? Math.Log(Alpha) - SpecialFunctions.DiGamma(Alpha)
                : variance / 2 + v2 * (1.0 / 12 - v2 * (1.0 / 120 - v2 / 252));
    }

    public double Alpha { get; }

    public double LogConstant { get; }

    /// <summary>m − 1 − u, by its series where the three cancel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Excess(Vector<double> u, Vector<double> m)
    {
        Vector<double> one = Vector<double>.One;
        Vector<double> tail = one + u * (1.0 / 4) * (one + u * (1.0 / 5) * (one + u * (1.0 / 6)));
        Vector<double> series = 0.5 * u * u * (one + u * (1.0 / 3) * tail);
        return Vector.ConditionalSelect(Vector.LessThan(Vector.Abs(u), new(0.01)), series, m - one - u);
    }

    /// <summary>The slope in the scatter of ln of an average over m, given the weighted mean of <see cref="Excess"/>.</summary>
    public double Slope(double meanExcess) => alphaByScatter * (logConstantByAlpha - meanExcess);
}
