using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Search;

/// <summary>How hard to look for a density's mass.</summary>
internal enum Thoroughness
{
    /// <summary>One climb. It is the control in tests of the search.</summary>
    OneClimb,

    /// <summary>Climbs from all over the prior.</summary>
    Search,

    /// <summary>More of those, and climbs from wherever a <see cref="Scout"/> finds mass.</summary>
    SearchAndScout,
}

/// <summary>What is known of a density before it is sampled or integrated: its modes, and a mixture shaped like it.</summary>
internal sealed class Landscape
{
    private const int Starts = 96;
    private const int StartsInARefit = 12;
    private const int MostScouts = 4;
    private const int ClimbsPerScout = 8;

    // A scout that leads to modes with this share of the mass shows that the search was not complete.
    private const double NotableMass = 0.01;

    // Beyond this a mixture seldom fits well enough to beat a single metric.
    private const int MostFittedDimensions = 12;
    private const double PlainEfficiency = 0.5;
    private const double UsefulEfficiency = 0.2;

    private const double NotableTail = 0.005;
    private const double TailWeight = 0.05;
    private static readonly double[] TailSigmas = [8, 25, 80, 250];

    private readonly int threads;
    private readonly double[][] landmarks;
    private readonly Lazy<ImportanceSample> guide;

    public Landscape(ILogDensity density, IReadOnlyList<double[]> starts, Thoroughness thoroughness, long seed, int threads)
    {
        Density = density;
        this.threads = threads;
        var search = new ModeSearch(density, starts[0], threads);
        Spread = search.Spread;
        if (thoroughness != Thoroughness.OneClimb)
        {
            search.ClimbFrom([.. starts.Skip(1)]);
            search.CoverThePrior(thoroughness == Thoroughness.Search ? StartsInARefit : Starts);
        }

        for (int round = 0; round < MostScouts && thoroughness == Thoroughness.SearchAndScout; round++)
        {
            Scout = new Scout(density, Spread, new RandomStream(seed, -1 - round));
            IsUnfinished = search.ClimbFrom(Leads(Scout, search.Modes)) > NotableMass;
            if (!IsUnfinished)
                break;
        }

        Modes = search.Modes;
        landmarks = [.. search.Ridges, .. Scout?.Particles.Select(particle => particle.Point) ?? []];
        IsUnfinished |= Modes.Length == ModeSearch.MostModes && Modes[^1].LogMass > Modes[0].LogMass + Math.Log(NotableMass);
        guide = new(FitGuide);
    }

    public ILogDensity Density { get; }

    public Spread Spread { get; }

    /// <summary>Heaviest first.</summary>
    public Laplace[] Modes { get; }

    /// <summary>The last one sent, if any was.</summary>
    public Scout? Scout { get; }

    /// <summary>Whether new modes of some weight were still turning up when the search ended.</summary>
    public bool IsUnfinished { get; }

    /// <summary>A mixture shaped like the density, with weighted draws from it.</summary>
    public ImportanceSample Guide => guide.Value;

    /// <summary>
    /// Whether chains should jump by the mixture: there are several modes, or one too bent for a single metric.
    /// </summary>
    public bool NeedsJumps =>
        Modes.Length > 1 || (Guide.Mixture.Components.Length > 1 && Guide.Weights.Efficiency > UsefulEfficiency);

    public static Landscape Of(ILogDensity density, IReadOnlyList<double>? start = null, long seed = 0, int threads = 1) =>
        new(density, [start is null ? new double[density.Dimension] : [.. start]], Thoroughness.SearchAndScout, seed, threads);

    // The particles that the known modes explain least, and a few from the way down.
    private static double[][] Leads(Scout scout, Laplace[] modes)
    {
        double Surprise(Scout.Particle particle) =>
            particle.LogPosterior - modes.Max(mode => mode.LogPeak - mode.SquaredDistance(particle.Point) / 2);
        Scout.Particle[] ranked = [.. scout.Particles.Distinct().OrderByDescending(Surprise)];

        // Ranks 0, 1, 3, 7, …: the strangest, and then ever more of the crowd.
        IEnumerable<int> ranks = Enumerable
            .Range(0, ClimbsPerScout)
            .Select(i => (1 << i) - 1)
            .Where(rank => rank < ranked.Length);
        return [.. ranks.Select(rank => ranked[rank].Point), .. scout.Trail(ClimbsPerScout)];
    }

    // A long shoulder has no curvature to measure its mass by, but the scout's particles show it.
    private bool HasShoulder(ImportanceSample sample)
    {
        var probe = new Mixture.Probe(sample.Mixture);
        bool IsFarOut(Scout.Particle particle) =>
            particle.LogPosterior - sample.Weights.LogMean - probe.At(particle.Point).LogDensity > Math.Log(30);
        return Scout is { HasArrived: true } && Scout.Particles.Count(IsFarOut) > 0.02 * Scout.Particles.Count;
    }

    // A narrow prior's tail, or the likelihood beneath it, can hold a few per cent of the mass in a sheet too thin for the scout.
    // Wherever, far out along a coordinate, an e-fold of distance still holds a notable share, this gives a component that long.
    private IEnumerable<Component> HeavyTails(Laplace mode)
    {
        double[,] covariance = mode.Covariance.Product();
        var unusedGradient = new double[Density.Dimension];
        for (int axis = 0; axis < Density.Dimension; axis++)
        {
            double width = Math.Sqrt(covariance[axis, axis]);
            foreach (double sigmas in TailSigmas.SelectMany(distance => new[] { -distance, distance }))
            {
                double[] point = [.. mode.Mode.Select((x, i) => x + sigmas * covariance[i, axis] / width)];
                double overPeak = Math.Exp(Density.Evaluate(point, unusedGradient) - mode.LogPeak);
                if (!(overPeak * Math.Abs(sigmas) / Math.Sqrt(Math.Tau) > NotableTail))
                    continue;
                double Stretched(int i, int j) => covariance[i, j] + (point[i] - mode.Mode[i]) * (point[j] - mode.Mode[j]) / 4;
                if (Cholesky.Of(Square.Of(point.Length, Stretched)) is { } shape)
                    yield return new Component(TailWeight, point, shape);
            }
        }
    }

    private ImportanceSample FitGuide()
    {
        Component[] tails = [.. HeavyTails(Modes[0])];
        var random = new RandomStream(seed: 0, index: 1);
        var first = new ImportanceSample(Density, MixtureFit.OnModes(Modes), 1000, random, threads: 1);
        bool isRound =
            first.Weights.Efficiency > PlainEfficiency
            && tails.Length == 0
            && !HasShoulder(first)
            && !MixtureFit.MissesMass(Density, first, landmarks);
        if (Modes.Length == 1 && (isRound || Density.Dimension > MostFittedDimensions))
            return first;

        // In many dimensions the weights are too uneven to learn from, and the modes' own curvature does better.
        Mixture start = tails.Length == 0 ? first.Mixture : new Mixture([.. first.Mixture.Components, .. tails]);
        ImportanceSample fitted = MixtureFit.Improve(Density, start, landmarks, random, threads);
        return fitted.Weights.Efficiency < Math.Min(UsefulEfficiency, first.Weights.Efficiency) ? first : fitted;
    }
}
