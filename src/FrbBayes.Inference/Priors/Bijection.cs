using System.Runtime.CompilerServices;

namespace FrbBayes.Inference.Priors;

/// <summary>
/// A smooth, increasing map from the real line onto a range: logistic between two bounds, softplus beside one.
/// Softplus turns linear a few <paramref name="scale"/>s from the bound, which spares samplers the wall that exp would build.
/// </summary>
internal readonly struct Bijection(Interval range, double scale)
{
    private readonly double low = range.Low;
    private readonly double high = range.High;
    private readonly double width = range.IsFinite ? range.Width : scale;
    private readonly int bounds = (double.IsFinite(range.Low) ? 1 : 0) + (double.IsFinite(range.High) ? 1 : 0);

    /// <summary>The constant part of the log Jacobian.</summary>
    public double LogWidth => Math.Log(width);

    /// <summary>
    /// Maps u into the range. The Jacobian, less <see cref="LogWidth"/>, is gathered as factor × exp(exponent), so that
    /// all the parameters share one logarithm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(double u, out double slope, out double logJacobianSlope, ref double factor, ref double exponent)
    {
        if (bounds == 0)
        {
            slope = width;
            logJacobianSlope = 0;
            return width * u;
        }

        double size = Math.Abs(u);
        double small = Inlined.Exp(-size);
        double near = 1 / (1 + small);
        double far = small * near;
        if (bounds == 2)
        {
            slope = width * near * far;
            logJacobianSlope = Math.CopySign(near - far, -u);
            factor *= near * near;
            exponent -= size;
            return u > 0 ? high - width * far : low + width * far;
        }

        double side = double.IsFinite(low) ? 1 : -1;
        double inward = side * u;
        double distance = Math.Max(inward, 0) + (small < 1e-6 ? small * (1 - small / 2) : -Math.Log(near));
        (slope, logJacobianSlope) = inward > 0 ? (width * near, side * far) : (width * far, side * near);
        factor *= near;
        exponent += Math.Min(inward, 0);
        return side > 0 ? low + width * distance : high - width * distance;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(double u)
    {
        double factor = 1;
        double exponent = 0;
        return Apply(u, out _, out _, ref factor, ref exponent);
    }

    /// <summary>Maps every draw, and takes the exponential as well if asked to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Apply(double[] draws, bool exponentiate)
    {
        double[] mapped = GC.AllocateUninitializedArray<double>(draws.Length);
        for (int i = 0; i < draws.Length; i++)
            mapped[i] = exponentiate ? Inlined.Exp(Apply(draws[i])) : Apply(draws[i]);
        return mapped;
    }

    /// <summary>The u that maps to y. A y on or beyond a bound is first moved inside.</summary>
    public double Invert(double y)
    {
        if (bounds == 0)
            return y / width;

        double above = (y - low) / width;
        double below = (high - y) / width;
        if (above <= 0 || below <= 0)
            (above, below) = above <= 0 ? (0.1, bounds == 2 ? 0.9 : below) : (bounds == 2 ? 0.9 : above, 0.1);
        return bounds == 2 ? Math.Log(above / below)
            : double.IsFinite(low) ? InverseSoftplus(above)
            : -InverseSoftplus(below);
    }

    private static double InverseSoftplus(double x) => x < 1e-8 ? Math.Log(x) : x + Math.Log(1 - Math.Exp(-x));
}
