namespace FrbBayes.Reporting.Densities;

/// <summary>A posterior of up to three parameters on a fine grid, from its formula. The draws only say where to look.</summary>
internal sealed class ExactDensity
{
    private const int MostParameters = 3;
    private const int Checks = 100;

    /// <summary>The largest error in ln L that interpolation may make at the draws that check it.</summary>
    private const double Tolerance = 0.03;

    private readonly Cells[] axes;
    private readonly double[] mass;

    private ExactDensity(Cells[] axes, double[] logLikelihood, Func<int, double, double> prior)
    {
        this.axes = axes;
        mass = logLikelihood;
        for (int k = 0; k < axes.Length; k++)
        {
            var logPrior = new double[axes[k].Count];
            for (int i = 0; i < logPrior.Length; i++)
                logPrior[i] = Math.Log(prior(k, axes[k].Centre(i)));
            for (int node = 0, stride = Stride(k); node < mass.Length; node++)
                mass[node] += logPrior[node / stride % logPrior.Length];
        }

        double peak = double.NegativeInfinity;
        foreach (double log in mass)
            peak = Math.Max(peak, log);
        for (int node = 0; node < mass.Length; node++)
        {
            mass[node] = mass[node] > peak - 25 ? Math.Exp(mass[node] - peak) : 0;
            Total += mass[node];
        }
    }

    private double Total { get; }

    /// <summary>Null if there are too many parameters, or if the posterior is too rough for the grid.</summary>
    /// <param name="samples">Each parameter's draws.</param>
    /// <param name="logLikelihood">ln L at a point.</param>
    /// <param name="prior">The prior density of the parameter at that place in the list.</param>
    public static ExactDensity? Of(Sample[] samples, Func<double[], double> logLikelihood, Func<int, double, double> prior)
    {
        if (samples.Length > MostParameters)
            return null;
        Cells[] Grid(int count) => Array.ConvertAll(samples, sample => new Cells(sample.Range.Low, sample.Range.High, count));
        bool isCube = samples.Length == MostParameters;
        foreach (int count in isCube ? [16, 32] : (int[])[24, 96])
        {
            var coarse = new CubicGrid(Grid(count), logLikelihood);
            if (!Agrees(coarse, samples, logLikelihood))
                continue;
            Cells[] fine = Grid(isCube ? 100 : 200);
            var density = new ExactDensity(fine, coarse.On(fine), prior);
            return density.Halves(samples) ? density : null;
        }

        return null;
    }

    public Marginal Of(int parameter)
    {
        Cells cells = axes[parameter];
        var density = new double[cells.Count];
        double scale = 1 / (Total * cells.Width);
        for (int node = 0, stride = Stride(parameter); node < mass.Length; node++)
        {
            if (mass[node] > 0)
                density[node / stride % cells.Count] += scale * mass[node];
        }

        return new Marginal(cells, density);
    }

    public Joint Of(int across, int up)
    {
        var density = new double[axes[across].Count, axes[up].Count];
        double scale = 1 / (Total * axes[across].Width * axes[up].Width);
        int acrossStride = Stride(across);
        int upStride = Stride(up);
        for (int node = 0; node < mass.Length; node++)
        {
            if (mass[node] > 0)
                density[node / acrossStride % axes[across].Count, node / upStride % axes[up].Count] += scale * mass[node];
        }

        return new Joint(axes[across], axes[up], density);
    }

    private static bool Agrees(CubicGrid grid, Sample[] samples, Func<double[], double> logLikelihood)
    {
        int draws = samples[0].Draws.Length;
        for (int draw = 0; draw < draws; draw += Math.Max(draws / Checks, 1))
        {
            double[] point = Array.ConvertAll(samples, sample => sample.Draws[draw]);
            bool isOnGrid = Array.TrueForAll(samples, sample => sample.Range.Contains(sample.Draws[draw]));
            if (isOnGrid && !(Math.Abs(grid.At(point) - logLikelihood(point)) < Tolerance))
                return false;
        }

        return true;
    }

    // A spike in a prior can hide between the cells' centres. The draws' median then fails to halve the grid's probability.
    private bool Halves(Sample[] samples)
    {
        for (int k = 0; k < samples.Length; k++)
        {
            double[] density = Of(k).Density;
            double median = axes[k].Index(samples[k].Median);
            double below = 0;
            for (int i = 0; i < density.Length; i++)
                below += density[i] * axes[k].Width * Math.Clamp(median - i + 0.5, 0, 1);
            if (!(Math.Abs(below - 0.5) < 0.03))
                return false;
        }

        return true;
    }

    private int Stride(int parameter) => parameter == axes.Length - 1 ? 1 : axes[parameter + 1].Count * Stride(parameter + 1);
}
