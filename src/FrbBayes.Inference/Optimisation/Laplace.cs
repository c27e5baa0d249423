using MathNet.Numerics;

namespace FrbBayes.Inference.Optimisation;

/// <summary>A mode of a density, the inverse of its curvature there, and its height.</summary>
internal sealed record Laplace(double[] Mode, Cholesky Covariance, double LogPeak)
{
    /// <summary>ln of the mass of a normal of this height and width.</summary>
    public double LogMass { get; } = LogPeak + Covariance.LogDeterminant + Mode.Length * Constants.LogSqrt2Pi;

    /// <summary>The normal that stands for the end of a climb; null if the density does not fall away from it.</summary>
    public static Laplace? At(ILogDensity density, Optimum top)
    {
        if (!double.IsFinite(top.Value))
            return null;
        int[] all = [.. Enumerable.Range(0, density.Dimension)];
        bool hasCurvature = top.Converged && top.Cliffs.Count == 0;
        Cholesky? information = hasCurvature ? Cholesky.Of(Curvature.AtPeak(density, top.Point, all)) : null;
        Cholesky? covariance = information is null ? null : Cholesky.Of(information.Inverse());
        covariance ??= FromWidths(density, top, all);
        return covariance is null ? null : new Laplace(top.Point, covariance, top.Value);
    }

    /// <summary>The square of a point's distance from the mode, in standard deviations.</summary>
    public double SquaredDistance(ReadOnlySpan<double> point) => Covariance.SquaredDistance(Mode, point);

    // A cusp or a cliff has no curvature, but it has a width.
    private static Cholesky? FromWidths(ILogDensity density, Optimum top, int[] axes)
    {
        double[] widths = Array.ConvertAll(axes, axis => new Slice(density, top.Point, top.Value, axis, guess: 1e-6).LongerSide);
        return Cholesky.Of(Square.Of(widths.Length, (i, j) => i == j ? widths[i] * widths[i] : 0));
    }
}
