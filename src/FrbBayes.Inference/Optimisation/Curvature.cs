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

        double height = density.LogDensityAt(point);
        var rows = new double[free.Count][];
        for (int i = 0; i < rows.Length; i++)
        {
            int k = free[i];
            double step = 1e-4 * Math.Max(1e-2, Math.Min(Math.Abs(point[k]), 1));
            (double[] row, double beside) = Difference(density, point, k, step);

            // A step can cross a whole narrow peak, and the difference then means nothing. It has if both ends lie far lower.
            for (int retry = 0; retry < 6 && (!(step * step * Math.Abs(row[k]) < 1) || beside < height - 1); retry++)
            {
                step /= 1000;
                (row, beside) = Difference(density, point, k, step);
            }

            double suited = Math.Min(StepSigmas / Math.Sqrt(Math.Abs(row[k])), 10 * step);
            if (suited > 0 && (precise || suited < step / 10))
                row = Difference(density, point, k, step = suited).Row;
            rows[i] = precise
                ? [.. row.Zip(Difference(density, point, k, 2 * step).Row, (fine, coarse) => (4 * fine - coarse) / 3)]
                : row;
        }

        return Square.Of(free.Count, (i, j) => -(rows[i][free[j]] + rows[j][free[i]]) / 2);
    }

    /// <summary>
    /// The information at a peak. A density that is interpolated from a table, or that carries numerical noise, bends quite
    /// differently close up than across its width. Its information then comes from values about a standard deviation apart.
    /// </summary>
    public static double[,] AtPeak(ILogDensity density, double[] peak, IReadOnlyList<int> free, bool precise = false)
    {
        double[,] local = Information(density, peak, free, precise);
        if (density is IHessianDensity)
            return local;

        double top = density.LogDensityAt(peak);
        Slice[] slices = [.. free.Select((axis, i) => new Slice(density, peak, top, axis, guess: 1 / Math.Sqrt(local[i, i])))];
        bool isRough = slices.Where((slice, i) => slice.Contradicts(local[i, i])).Any();
        if (!isRough || slices.Any(slice => double.IsInfinity(slice.Width)))
            return local;

        double Corner(int i, int j, int alongFirst, int alongSecond)
        {
            double[] moved = [.. peak];
            moved[free[i]] += alongFirst * slices[i].Width;
            moved[free[j]] += alongSecond * slices[j].Width;
            return density.LogDensityAt(moved);
        }

        double Twist(int i, int j) =>
            (Corner(i, j, 1, -1) + Corner(i, j, -1, 1) - Corner(i, j, 1, 1) - Corner(i, j, -1, -1))
            / (4 * slices[i].Width * slices[j].Width);
        double[,] lower = Square.Of(free.Count, (i, j) => j < i ? Twist(i, j) : 0);
        return Square.Of(free.Count, (i, j) => i == j ? slices[i].Bend(slices[i].Width) : lower[i, j] + lower[j, i]);
    }

    // Beyond a cliff the point itself stands in, and the difference is one-sided.
    private static (double[] Row, double HigherEnd) Difference(ILogDensity density, double[] point, int coordinate, double step)
    {
        double higherEnd = double.NegativeInfinity;
        double GradientBeside(double offset, double[] gradient)
        {
            double[] moved = [.. point];
            moved[coordinate] += offset;
            double height = density.Evaluate(moved, gradient);
            bool isInside = double.IsFinite(height);
            higherEnd = Math.Max(higherEnd, isInside ? height : density.Evaluate(point, gradient));
            return isInside ? offset : 0;
        }

        double[] ahead = new double[point.Length];
        double[] behind = new double[point.Length];
        double span = GradientBeside(step, ahead) - GradientBeside(-step, behind);
        for (int i = 0; i < ahead.Length; i++)
            ahead[i] = (ahead[i] - behind[i]) / span;
        return (ahead, higherEnd);
    }
}
