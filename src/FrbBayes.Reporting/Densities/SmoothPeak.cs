namespace FrbBayes.Reporting.Densities;

/// <summary>
/// The density of one peak's draws, smoothed on a grid of u = (x − x̄) / σ and v = (y − ȳ − slope · u) / σ′, in which
/// they are uncorrelated. Without a y the grid is one row.
/// </summary>
internal sealed class SmoothPeak
{
    private const double Reach = 7;
    private readonly Cells us;
    private readonly Cells vs;
    private readonly double meanX;
    private readonly double meanY;
    private readonly double spreadX;
    private readonly double spreadY = 1;
    private readonly double slope;
    private readonly double[] density;

    /// <summary>No kernel is much narrower than a cell of the picture, between whose centres it could be lost.</summary>
    public SmoothPeak(Stretch x, Stretch? y, double cellWidth, double cellHeight)
    {
        double[] xs = x.Values;
        double[] ys = y?.Values ?? new double[xs.Length];
        us = new Cells(-Reach, Reach, y is null ? 700 : 112);
        vs = y is null ? new Cells(-0.5, 0.5, 1) : us;

        // Scott's rule, widened because the smoother corrects its bias.
        double effective = Math.Max(x.EffectiveDraws, y?.EffectiveDraws ?? 1);
        double bandwidth = Math.Min(1.6 * Math.Pow(effective, y is null ? -1 / 5.0 : -1 / 6.0), 0.6);
        meanX = Stretch.Mean(xs);
        spreadX = Math.Max(Stretch.Spread(xs, meanX), 0.6 * cellWidth / bandwidth);
        if (y is not null)
        {
            meanY = Stretch.Mean(ys);
            for (int i = 0; i < xs.Length; i++)
                slope += U(xs[i]) * (ys[i] - meanY) / xs.Length;
            var residuals = new double[xs.Length];
            for (int i = 0; i < xs.Length; i++)
                residuals[i] = V(xs[i], ys[i]);
            spreadY = Math.Max(Stretch.Spread(residuals, 0), 0.6 * cellHeight / bandwidth);
        }

        double[] allowed = Allowed(x.Bounds, y?.Bounds);
        density = KernelSmoother.Smooth(Histogram(xs, ys), allowed, us.Count, bandwidth / us.Width);
        Normalise(allowed);
    }

    public double At(double x, double y)
    {
        double i = us.Index(U(x));
        double j = vs.Index(V(x, y));
        if (i < 0 || j < 0 || i >= us.Count - 1 || j > vs.Count - 1)
            return 0;
        int column = (int)i;
        double Along(int row) => double.Lerp(density[row * us.Count + column], density[row * us.Count + column + 1], i - column);
        return double.Lerp(Along((int)j), Along((int)Math.Ceiling(j)), j - (int)j);
    }

    private static double ShareWithin(Interval bounds, double centre, double width) =>
        Math.Clamp((bounds.High - centre) / width + 0.5, 0, 1) - Math.Clamp((bounds.Low - centre) / width + 0.5, 0, 1);

    private double U(double x) => (x - meanX) / spreadX;

    private double V(double x, double y) => (y - meanY - slope * U(x)) / spreadY;

    private double[] Histogram(double[] xs, double[] ys)
    {
        var counts = new double[us.Count * vs.Count];
        for (int draw = 0; draw < xs.Length; draw++)
        {
            int i = (int)Math.Round(us.Index(U(xs[draw])));
            int j = (int)Math.Round(vs.Index(V(xs[draw], ys[draw])));
            if (i >= 0 && j >= 0 && i < us.Count && j < vs.Count)
                counts[j * us.Count + i]++;
        }

        return counts;
    }

    private double[] Allowed(Interval xBounds, Interval? yBounds)
    {
        var allowed = new double[us.Count * vs.Count];
        for (int cell = 0; cell < allowed.Length; cell++)
        {
            double u = us.Centre(cell % us.Count);
            double v = vs.Centre(cell / us.Count);
            allowed[cell] = ShareWithin(xBounds, meanX + u * spreadX, us.Width * spreadX);
            if (yBounds is { } bounds)
                allowed[cell] *= ShareWithin(bounds, meanY + slope * u + v * spreadY, vs.Width * spreadY);
        }

        return allowed;
    }

    private void Normalise(double[] allowed)
    {
        double total = 0;
        for (int cell = 0; cell < density.Length; cell++)
            total += density[cell] * allowed[cell] * us.Width * spreadX * vs.Width * spreadY;
        for (int cell = 0; cell < density.Length && total > 0; cell++)
            density[cell] /= total;
    }
}
