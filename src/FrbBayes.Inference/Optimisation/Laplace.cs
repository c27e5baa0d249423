namespace FrbBayes.Inference.Optimisation;

/// <summary>A mode of a density, the inverse of its curvature there, and its height.</summary>
internal sealed record Laplace(double[] Mode, Cholesky Covariance, double LogPeak)
{
    /// <summary>ln of the mass of a normal of this height and width, less a constant that all modes share.</summary>
    public double LogMass { get; } = LogPeak + Covariance.LogDeterminant;

    /// <summary>The mode that a climb from <paramref name="start"/> ends on; null if it ends on none.</summary>
    public static Laplace? Climb(ILogDensity density, double[] start)
    {
        int[] all = [.. Enumerable.Range(0, density.Dimension)];
        return At(density, Newton.Maximise(density, start, all));
    }

    /// <summary>The same for a climb that is already made.</summary>
    public static Laplace? At(ILogDensity density, Optimum top)
    {
        if (!double.IsFinite(top.Value))
            return null;
        int[] all = [.. Enumerable.Range(0, density.Dimension)];
        Cholesky? information = top.Converged ? Cholesky.Of(Curvature.Information(density, top.Point, all)) : null;
        Cholesky? covariance = information is null ? null : Cholesky.Of(information.Inverse());
        covariance ??= ProbedCovariance(density, top);
        return covariance is null ? null : new Laplace(top.Point, covariance, top.Value);
    }

    /// <summary>The square of a point's distance from the mode, in standard deviations.</summary>
    public double SquaredDistance(ReadOnlySpan<double> point)
    {
        Span<double> offset = stackalloc double[Mode.Length];
        for (int i = 0; i < offset.Length; i++)
            offset[i] = point[i] - Mode[i];
        Covariance.Whiten(offset);
        double sum = 0;
        foreach (double z in offset)
            sum += z * z;
        return sum;
    }

    // A cusp or a cliff has no curvature, but it has a width: how far the density goes before it falls by e^½.
    private static Cholesky? ProbedCovariance(ILogDensity density, Optimum top)
    {
        var widths = new double[density.Dimension];
        for (int axis = 0; axis < widths.Length; axis++)
            widths[axis] = Math.Max(Reach(density, top, axis, -1), Reach(density, top, axis, 1));
        return Cholesky.Of(Square.Of(widths.Length, (i, j) => i == j ? widths[i] * widths[i] : 0));
    }

    // NaN where the density rises, or never falls: the climb then stopped short of a mode.
    private static double Reach(ILogDensity density, Optimum top, int axis, int side)
    {
        double[] point = [.. top.Point];
        var gradient = new double[point.Length];
        for (double distance = 1e-9; distance < 1e9; distance *= 2)
        {
            point[axis] = top.Point[axis] + side * distance;
            double fall = top.Value - density.Evaluate(point, gradient);
            if (fall < -1)
                break;
            if (!(fall < 0.5))
                return distance;
        }

        return double.NaN;
    }
}
