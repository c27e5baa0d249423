namespace FrbBayes.Reporting.Densities;

/// <summary>
/// Smooths a histogram with a normal kernel, renormalised at bounds, and then with one round of multiplicative bias
/// correction, f = f₀ · K∗(counts / f₀), which keeps a wide kernel from flattening peaks.
/// </summary>
internal static class KernelSmoother
{
    /// <summary>
    /// Both arrays are rows of <paramref name="columns"/> cells, and <paramref name="allowed"/> is each cell's share within the
    /// bounds. The kernel's standard deviation is in cells.
    /// </summary>
    public static double[] Smooth(double[] counts, double[] allowed, int columns, double widthCells)
    {
        double[] kernel = Kernel(widthCells);
        double[] Blur(double[] grid) => BlurRows(BlurRows(grid, columns, kernel), grid.Length / columns, kernel);

        double[] weights = Blur(allowed);
        double[] pilot = Ratio(Blur(counts), weights);
        double[] smooth = Ratio(Blur(Ratio(counts, pilot)), weights);
        for (int i = 0; i < smooth.Length; i++)
            smooth[i] *= pilot[i];
        return smooth;
    }

    private static double[] Kernel(double widthCells)
    {
        var kernel = new double[2 * (int)Math.Ceiling(4 * widthCells) + 1];
        for (int k = 0; k < kernel.Length; k++)
            kernel[k] = Math.Exp(-0.5 * Math.Pow((k - kernel.Length / 2) / widthCells, 2));
        return kernel;
    }

    private static double[] Ratio(double[] above, double[] below)
    {
        var ratio = new double[above.Length];
        for (int i = 0; i < ratio.Length; i++)
            ratio[i] = below[i] > 0 ? above[i] / below[i] : 0;
        return ratio;
    }

    // It also transposes, so that doing it twice blurs both ways.
    private static double[] BlurRows(double[] grid, int columns, double[] kernel)
    {
        int rows = grid.Length / columns;
        int reach = kernel.Length / 2;
        var blurred = new double[grid.Length];
        for (int cell = 0; cell < grid.Length; cell++)
        {
            if (grid[cell] == 0)
                continue;
            int row = cell / columns;
            int column = cell % columns;
            for (int to = Math.Max(column - reach, 0); to <= Math.Min(column + reach, columns - 1); to++)
                blurred[to * rows + row] += kernel[to - column + reach] * grid[cell];
        }

        return blurred;
    }
}
