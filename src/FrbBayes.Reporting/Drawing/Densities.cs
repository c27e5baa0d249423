using FrbBayes.Inference.Matrices;

namespace FrbBayes.Reporting.Drawing;

/// <summary>Draws as curves and contours. Values are positions along their axes.</summary>
internal static class Densities
{
    private const int Bins = 60,
        Grid = 81;
    private const double Reach = 6,
        Bandwidth = 0.25;

    /// <summary>A lightly smoothed histogram over a range, as a density of all the draws.</summary>
    public static (double Position, double Density)[] Curve(double[] draws, Interval range)
    {
        double width = range.Width / Bins;
        var bins = new double[Bins];
        foreach (double draw in draws.Where(range.Contains))
            bins[Math.Min((int)((draw - range.Low) / width), Bins - 1)] += 1 / (width * draws.Length);

        // The end bins reflect, so a density that stops at a bound does not sag there.
        for (int pass = 0; pass < 3; pass++)
            bins = [.. bins.Select((own, i) => (bins[Math.Max(i - 1, 0)] + 2 * own + bins[Math.Min(i + 1, Bins - 1)]) / 4)];
        return
        [
            (range.Low, bins[0]),
            .. bins.Select((density, i) => (range.Low + (i + 0.5) * width, density)),
            (range.High, bins[^1]),
        ];
    }

    /// <summary>For each level, the loops that enclose that share of the draws at the highest density.</summary>
    public static List<(double X, double Y)[]>[] Contours(double[] xs, double[] ys, double[] levels)
    {
        var moments = new RunningCovariance(2);
        for (int i = 0; i < xs.Length; i++)
            moments.Add([xs[i], ys[i]]);
        if (Cholesky.Of(moments.Covariance) is not { } shape)
            return [.. levels.Select(_ => new List<(double, double)[]>())];

        // Smoothing is done without the correlation, on draws shrunk so that the kernel adds no variance.
        double cell = 2 * Reach / (Grid - 1),
            shrink = Math.Sqrt(1 - Bandwidth * Bandwidth);
        var density = new double[Grid, Grid];
        Span<double> z = stackalloc double[2];
        for (int i = 0; i < xs.Length; i++)
        {
            (z[0], z[1]) = (xs[i] - moments.Mean[0], ys[i] - moments.Mean[1]);
            shape.Whiten(z);
            if (Math.Max(Math.Abs(z[0]), Math.Abs(z[1])) < Reach)
            {
                density[(int)Math.Round((shrink * z[0] + Reach) / cell), (int)Math.Round((shrink * z[1] + Reach) / cell)] +=
                    1.0 / xs.Length;
            }
        }

        density = Blur(Blur(density, Bandwidth / cell), Bandwidth / cell);
        double[] descending = [.. density.Cast<double>().OrderDescending()];
        (double, double) Unwhiten((double I, double J) at)
        {
            var point = new double[2];
            shape.Colour(moments.Mean, [at.I * cell - Reach, at.J * cell - Reach], point);
            return (point[0], point[1]);
        }

        return
        [
            .. levels.Select(level =>
            {
                double held = 0,
                    height = descending.FirstOrDefault(value => (held += value) >= level, 1e-9);
                return Loops(density, height).ConvertAll(loop => loop.Select(Unwhiten).ToArray());
            }),
        ];
    }

    // Blurs along one axis and transposes. The border stays zero, so that every contour closes.
    private static double[,] Blur(double[,] grid, double sigma)
    {
        double[] kernel =
        [
            .. Enumerable.Range(-6, 13).Select(k => Math.Exp(-k * k / (2 * sigma * sigma)) / (sigma * Math.Sqrt(2 * Math.PI))),
        ];
        return Square.Of(Grid, (j, i) =>
            j % (Grid - 1) == 0
                ? 0
                : kernel.Select((weight, k) => j + k - 6 is >= 0 and < Grid and var at ? weight * grid[i, at] : 0).Sum()
        );
    }

    // Marching squares: each cell links the edge where its rim enters the region to the next where it leaves.
    private static List<List<(double, double)>> Loops(double[,] grid, double height)
    {
        var next = new Dictionary<((int I, int J) Outside, (int I, int J) Inside), ((int, int), (int, int))>();
        for (int cell = 0; cell < (Grid - 1) * (Grid - 1); cell++)
        {
            (int i, int j) = Math.DivRem(cell, Grid - 1);
            (int I, int J)[] corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)];
            bool Inside(int k) => grid[corners[k % 4].I, corners[k % 4].J] > height;
            foreach (int entry in Enumerable.Range(0, 4).Where(k => !Inside(k) && Inside(k + 1)))
            {
                int exit = Enumerable.Range(entry + 1, 3).First(k => !Inside(k + 1));
                next[(corners[entry], corners[(entry + 1) % 4])] = (corners[(exit + 1) % 4], corners[exit % 4]);
            }
        }

        var loops = new List<List<(double, double)>>();
        while (next.Count > 0)
        {
            loops.Add([]);
            for (var edge = next.Keys.First(); next.Remove(edge, out var following); edge = following)
            {
                double outside = grid[edge.Outside.I, edge.Outside.J],
                    share = (height - outside) / (grid[edge.Inside.I, edge.Inside.J] - outside);
                loops[^1]
                    .Add((double.Lerp(edge.Outside.I, edge.Inside.I, share), double.Lerp(edge.Outside.J, edge.Inside.J, share)));
            }
        }

        return loops;
    }
}
