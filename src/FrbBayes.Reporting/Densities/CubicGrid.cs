namespace FrbBayes.Reporting.Densities;

/// <summary>
/// A smooth function of a few variables, known at the centres of a grid and interpolated by cubics. A normal's logarithm
/// comes out exactly, however narrow its ridge. In the list of values the last variable changes fastest.
/// </summary>
internal sealed class CubicGrid
{
    private readonly Cells[] axes;
    private readonly double[] values;

    public CubicGrid(Cells[] axes, Func<double[], double> function)
    {
        this.axes = axes;
        int size = 1;
        foreach (Cells axis in axes)
            size *= axis.Count;
        values = new double[size];
        var point = new double[axes.Length];
        for (int node = 0; node < size; node++)
        {
            for (int k = axes.Length - 1, rest = node; k >= 0; rest /= axes[k--].Count)
                point[k] = axes[k].Centre(rest % axes[k].Count);
            values[node] = function(point);
        }
    }

    public double At(double[] point)
    {
        double[] slice = values;
        for (int k = 0; k < axes.Length; k++)
            slice = Resample(slice, axes[k], new Cells(point[k], point[k], 1));
        return slice[0];
    }

    /// <summary>The values on a finer grid.</summary>
    public double[] On(Cells[] fine)
    {
        double[] grid = values;
        for (int k = 0; k < axes.Length; k++)
            grid = Resample(grid, axes[k], fine[k]);
        return grid;
    }

    // Resamples the slowest variable and makes it the fastest, so that one pass for each restores the order.
    private static double[] Resample(double[] grid, Cells from, Cells to)
    {
        int others = grid.Length / from.Count;
        var resampled = new double[others * to.Count];
        for (int i = 0; i < to.Count; i++)
        {
            // Lagrange's weights for the four nearest nodes.
            double index = from.Index(to.Centre(i));
            int first = Math.Clamp((int)Math.Floor(index) - 1, 0, from.Count - 4);
            double t = index - first;
            double w0 = -(t - 1) * (t - 2) * (t - 3) / 6;
            double w1 = t * (t - 2) * (t - 3) / 2;
            double w2 = -t * (t - 1) * (t - 3) / 2;
            double w3 = t * (t - 1) * (t - 2) / 6;
            for (int other = 0, at = first * others; other < others; other++, at++)
            {
                resampled[other * to.Count + i] =
                    w0 * grid[at] + w1 * grid[at + others] + w2 * grid[at + 2 * others] + w3 * grid[at + 3 * others];
            }
        }

        return resampled;
    }
}
