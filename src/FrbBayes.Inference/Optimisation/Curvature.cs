namespace FrbBayes.Inference.Optimisation;

/// <summary>
/// The negative Hessian of a log density: analytic where the density has one, else from differences of its gradient.
/// </summary>
internal static class Curvature
{
    // Steps in units of each coordinate's conditional standard deviation.
    private const double StepSigmas = 2e-3;

    /// <summary>
    /// The information matrix among the <paramref name="free"/> coordinates. The <paramref name="precise"/> form is of fourth
    /// order, which tells a singular matrix from a merely ill-conditioned one.
    /// </summary>
    public static double[,] Information(ILogDensity density, double[] point, IReadOnlyList<int> free, bool precise = false)
    {
        if (density is IHessianDensity analytic)
        {
            double[,] hessian = analytic.Hessian(point);
            return Square.Of(free.Count, (i, j) => -hessian[free[i], free[j]]);
        }

        var rows = new double[free.Count][];
        for (int i = 0; i < rows.Length; i++)
        {
            int k = free[i];
            double step = 1e-4 * Math.Max(1e-2, Math.Min(Math.Abs(point[k]), 1));
            double[] row = Difference(density, point, k, step);

            // A coordinate in tiny units can be stepped so far that the difference means nothing.
            for (int retry = 0; retry < 6 && !(step * step * Math.Abs(row[k]) < 1); retry++)
            {
                step /= 1000;
                row = Difference(density, point, k, step);
            }

            double suited = Math.Min(StepSigmas / Math.Sqrt(Math.Abs(row[k])), 10 * step);
            if (suited > 0 && (precise || suited < step / 10))
                row = Difference(density, point, k, step = suited);
            rows[i] = precise
                ? [.. row.Zip(Difference(density, point, k, 2 * step), (fine, coarse) => (4 * fine - coarse) / 3)]
                : row;
        }

        return Square.Of(free.Count, (i, j) => -(rows[i][free[j]] + rows[j][free[i]]) / 2);
    }

    private static double[] Difference(ILogDensity density, double[] point, int coordinate, double step)
    {
        double[] moved = [.. point];
        double[] ahead = new double[point.Length];
        double[] behind = new double[point.Length];
        moved[coordinate] = point[coordinate] + step;
        density.Evaluate(moved, ahead);
        moved[coordinate] = point[coordinate] - step;
        density.Evaluate(moved, behind);
        for (int i = 0; i < ahead.Length; i++)
            ahead[i] = (ahead[i] - behind[i]) / (2 * step);
        return ahead;
    }
}
