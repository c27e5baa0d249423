using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Inference.Search;

/// <summary>Finds a density's modes by climbing from many starts. It uses no seed of the user's.</summary>
internal sealed class ModeSearch
{
    /// <summary>More modes than this are not kept, and the lightest go.</summary>
    public const int MostModes = 32;

    // A mode with under a millionth of the heaviest one's mass moves no quantile.
    private const double NegligibleLogMass = 14;
    private const int MostModesScanned = 3;
    private const int BatchSize = 32;
    private const int FruitlessBatches = 4;
    private const int MostBatches = 16;

    // A coordinate is held at these quantiles of its prior. The median is a narrow prior's own peak.
    private static readonly double[] CoarseScan = [0.5, 0.02, 0.98];
    private static readonly double[] FineScan = [.. CoarseScan, 0.14, 0.26, 0.38, 0.62, 0.74, 0.86];

    private readonly ILogDensity density;
    private readonly double[] start;
    private readonly int threads;
    private readonly List<Laplace> found = [];

    /// <summary>Climbs from <paramref name="start"/> alone.</summary>
    public ModeSearch(ILogDensity density, double[] start, int threads)
    {
        this.density = density;
        this.start = start;
        this.threads = threads;
        Spread = new Spread(density, start);
        ClimbFrom([start]);
    }

    public Spread Spread { get; }

    /// <summary>Points on the density's ridges: the best that the scans found with one coordinate held.</summary>
    public List<double[]> Ridges { get; } = [];

    /// <summary>
    /// Heaviest first. A density without a regular mode, such as a flat one, gets its start and a unit covariance.
    /// </summary>
    public Laplace[] Modes =>
        found.Count == 0 ? [new Laplace(start, Cholesky.Identity(start.Length), 0)] : [.. Weighty().Take(MostModes)];

    /// <summary>Climbs from all over the prior, from the likelihood's own peak, and from a scan along each coordinate.</summary>
    /// <param name="scattered">How many starts to draw from the prior at first.</param>
    public void CoverThePrior(int scattered)
    {
        var random = new RandomStream(seed: 0);
        ClimbFrom([.. Enumerable.Range(0, scattered).Select(_ => Spread.Draw(random))]);

        // Where the prior and the data disagree, each parameter may side with either.
        if (density is PosteriorDensity posterior)
        {
            double[] likeliest = Newton.Maximise(posterior.WithoutPriors(), start, Axes(), Newton.Rough).Point;
            ClimbFrom([likeliest]);
            Scan(likeliest, [0.5]);
        }

        var scanned = new HashSet<Laplace>();
        while (scanned.Count < MostModesScanned && Weighty().FirstOrDefault(mode => !scanned.Contains(mode)) is { } next)
        {
            scanned.Add(next);
            Scan(next.Mode, scanned.Count == 1 && start.Length <= 10 ? FineScan : CoarseScan);
        }

        // Where there are two modes there may be more, with smaller basins. The search goes on while it is finding them.
        for (int batch = 0, fruitless = 0; found.Count > 1 && fruitless < FruitlessBatches && batch < MostBatches; batch++)
        {
            double newMass = ClimbFrom([.. Enumerable.Range(0, BatchSize).Select(_ => Spread.Draw(random))]);
            fruitless = newMass > 1e-3 ? 0 : fruitless + 1;
        }
    }

    /// <summary>Returns the share of all the mass that lies in modes which these starts were the first to find.</summary>
    public double ClimbFrom(IReadOnlyList<double[]> starts) => Keep(Workers.Map(starts.Count, threads, i => Climb(starts[i])));

    private int[] Axes() => [.. Enumerable.Range(0, start.Length)];

    private IEnumerable<Laplace> Weighty()
    {
        double heaviest = found.Select(mode => mode.LogMass).DefaultIfEmpty().Max();
        return found.Where(mode => mode.LogMass > heaviest - NegligibleLogMass).OrderByDescending(mode => mode.LogMass);
    }

    // The other coordinates settle before the held one is let go, or their first long steps would carry it out of its basin.
    private void Scan(double[] from, double[] probabilities)
    {
        double[][] settled = Workers.Map(start.Length * probabilities.Length, threads, i =>
        {
            int axis = i / probabilities.Length;
            double[] held = [.. from];
            held[axis] = Spread.Quantile(axis, probabilities[i % probabilities.Length]);
            int[] others = Array.FindAll(Axes(), other => other != axis);
            return Newton.Maximise(density, held, others, Newton.Rough).Point;
        });
        Ridges.AddRange(settled);
        ClimbFrom(settled);
    }

    // Most climbs end on a mode that is already known, and are dropped as soon as that is plain.
    private Laplace? Climb(double[] from)
    {
        if (found.Count == 0)
            return Laplace.Climb(density, from);
        Optimum rough = Newton.Maximise(density, from, Axes(), Newton.Rough);
        bool IsAt(Laplace mode) => mode.SquaredDistance(rough.Point) < 0.01 && rough.Value < mode.LogPeak + 0.01;
        return found.Exists(IsAt) ? null : Laplace.Climb(density, rough.Point);
    }

    private double Keep(Laplace?[] climbed)
    {
        int known = found.Count;
        foreach (Laplace mode in climbed.OfType<Laplace>())
        {
            if (!found.Exists(other => other.SquaredDistance(mode.Mode) < 0.25 && mode.SquaredDistance(other.Mode) < 0.25))
                found.Add(mode);
        }

        if (found.Count == known)
            return 0;
        double heaviest = found.Max(mode => mode.LogMass);
        double Mass(Laplace mode) => Math.Exp(mode.LogMass - heaviest);
        return found.Skip(known).Sum(Mass) / found.Sum(Mass);
    }
}
