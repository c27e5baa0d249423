using FrbBayes.Inference.Matrices;

namespace FrbBayes.Inference.Optimisation;

/// <summary>A density's mode and the inverse of its curvature there: where samplers and the quadrature begin.</summary>
internal sealed record Laplace(double[] Mode, Cholesky Covariance)
{
    /// <summary>Falls back on the start and a unit covariance for a density without a regular mode, such as a funnel.</summary>
    public static Laplace Of(ILogDensity density, IReadOnlyList<double>? start = null)
    {
        int size = density.Dimension;
        double[] origin = start is null ? new double[size] : [.. start];
        int[] all = [.. Enumerable.Range(0, size)];
        Optimum optimum = Newton.Maximise(density, origin, all, [.. all.Select(_ => Interval.Everything)]);
        if (!optimum.Converged)
            return new Laplace(origin, Cholesky.Identity(size));

        Cholesky? information = Cholesky.Of(Curvature.Information(density, optimum.Point, all));
        return new Laplace(
            optimum.Point,
            (information is null ? null : Cholesky.Of(information.Inverse())) ?? Cholesky.Identity(size)
        );
    }
}
