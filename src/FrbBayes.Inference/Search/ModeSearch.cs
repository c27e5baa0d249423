using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Inference.Search;

/// <summary>Finds a density's modes by climbing from many starts. It uses no seed of the user's.</summary>
internal sealed class ModeSearch
{
    /// <summary>A mode with under a millionth of the mass moves no quantile.</summary>
    public const double NegligibleLogShare = -14;

    // Climbs run in batches of a fixed size, and each batch knows the modes of those before it, whatever the thread count.
    private const int BatchSize = 32;

    // Two ends of climbs within a third of a standard deviation of each other are on one mode.
    private const double SameSquaredDistance = 0.1;

    // Farther apart, they are on one mode unless the density dips between them (the hill–valley test of Ursem 1999). A dip of
    // less than this in its logarithm is only roughness.
    private const double LeastDip = 0.02;
    private static readonly double[] WaysBetween = [0.5, 0.2, 0.8, 0.05, 0.95];

    private readonly ILogDensity density;
    private readonly int threads;
    private readonly ClimbOptions everyAxis;
    private readonly RandomStream random = new(seed: 0);
    private readonly List<Laplace> found = [];

    // For each mode, how many of the random climbs ended on it.
    private readonly List<int> visits = [];
    private int randomClimbs;

    // The information at the first mode, which later climbs start from.
    private double[,]? guess;

    public ModeSearch(ILogDensity density, Spread prior, int threads)
    {
        this.density = density;
        this.threads = threads;
        Prior = prior;
        everyAxis = new ClimbOptions([.. Enumerable.Range(0, density.Dimension)]);
    }

    public Spread Prior { get; }

    /// <summary>Those that hold any mass to speak of, heaviest first.</summary>
    public Laplace[] Modes
    {
        get
        {
            double heaviest = found.Select(mode => mode.LogMass).DefaultIfEmpty().Max();
            return [.. found.Where(mode => mode.LogMass > heaviest + NegligibleLogShare).OrderByDescending(mode => mode.LogMass)];
        }
    }

    public Census Census =>
        new(
            randomClimbs,
            Seen: visits.Count(n => n > 0),
            Once: visits.Count(n => n == 1),
            Twice: visits.Count(n => n == 2),
            FewestToWeighty: Modes.Select(mode => visits[found.IndexOf(mode)]).DefaultIfEmpty().Min()
        );

    /// <summary>Points on the density's ridges: the best that the scans found with one coordinate held.</summary>
    public List<double[]> Ridges { get; } = [];

    public void ClimbFrom(IEnumerable<double[]> starts) => ClimbFrom(starts, areRandom: false);

    /// <summary>
    /// Climbs from draws of the prior, and doubles their number until the census is satisfied or the most is reached.
    /// </summary>
    public void ClimbAtRandom(int fewest, int most)
    {
        for (int wanted = fewest; randomClimbs < most; wanted = Math.Min(2 * wanted, most))
        {
            double[][] starts = [.. Enumerable.Range(randomClimbs, wanted - randomClimbs).Select(_ => Prior.Draw(random))];
            ClimbFrom(starts, areRandom: true);
            randomClimbs = wanted;
            if (Census is { IsComplete: true, IsAmple: true })
                return;
        }
    }

    /// <summary>Where the priors and the data disagree, each parameter may side with either.</summary>
    public void ClimbFromLikelihoodsPeak(double[] start)
    {
        if (density is not PosteriorDensity { HasFlatPriors: false } posterior)
            return;
        ClimbOptions rough = everyAxis with { Tolerance = ClimbOptions.Rough };
        double[] likeliest = Newton.Maximise(posterior.WithoutPriors(), start, rough).Point;
        ClimbFrom([likeliest]);
        Scan(likeliest, [0.5]);
    }

    /// <summary>
    /// Holds each coordinate in turn at quantiles of its prior. The others settle before it is let go, or their first long steps
    /// would carry it out of its basin.
    /// </summary>
    public void Scan(double[] from, IReadOnlyList<double> probabilities)
    {
        double[][] settled = Workers.Map(from.Length * probabilities.Count, threads, i =>
        {
            int axis = i / probabilities.Count;
            double[] held = [.. from];
            held[axis] = Prior.Quantile(axis, probabilities[i % probabilities.Count]);
            return Newton.Maximise(density, held, Quick([.. everyAxis.Free.Where(other => other != axis)])).Point;
        });
        Ridges.AddRange(settled);
        ClimbFrom(settled);
    }

    private ClimbOptions Quick(IReadOnlyList<int> free) =>
        new(free) { Tolerance = ClimbOptions.Rough, Guess = Bfgs.IsCostly(density) ? guess : null };

    private void ClimbFrom(IEnumerable<double[]> starts, bool areRandom)
    {
        foreach (double[][] batch in starts.Chunk(BatchSize))
        {
            ClimbOptions quick = Quick(everyAxis.Free);
            foreach (Optimum end in Workers.Map(batch.Length, threads, i => Newton.Maximise(density, batch[i], quick)))
            {
                int place = Keep(end);
                if (areRandom && place >= 0)
                    visits[place]++;
            }
        }
    }

    // Returns the mode's place in the list, or −1 if the climb ran away. Most end on a known mode, and need no finishing.
    private int Keep(Optimum end)
    {
        if (!double.IsFinite(end.Value))
            return -1;
        if (found.FindIndex(mode => IsAt(mode, end)) is var known and >= 0)
            return known;
        Optimum top = end.Converged ? Newton.Maximise(density, end.Point, everyAxis) : end;
        if (!top.Converged)
            return -1;

        int nearest = found.Count == 0 ? -1 : Enumerable.Range(0, found.Count).MinBy(k => found[k].SquaredDistance(top.Point));
        bool isOnItsHill = nearest >= 0 && (IsAt(found[nearest], top) || !DipsBetween(found[nearest], top));
        if (isOnItsHill && top.Value < found[nearest].LogPeak + LeastDip)
            return nearest;
        if (Laplace.At(density, top) is not { } mode)
            return -1;
        if (isOnItsHill)
        {
            found[nearest] = mode;
            return nearest;
        }

        guess ??= mode.Covariance.Inverse();
        found.Add(mode);
        visits.Add(0);
        return found.Count - 1;
    }

    private static bool IsAt(Laplace mode, Optimum end) =>
        Math.Abs(end.Value - mode.LogPeak) < SameSquaredDistance && mode.SquaredDistance(end.Point) < SameSquaredDistance;

    private bool DipsBetween(Laplace mode, Optimum top)
    {
        double floor = Math.Min(mode.LogPeak, top.Value) - LeastDip;
        double HeightAt(double way) => density.LogDensityAt([.. mode.Mode.Zip(top.Point, (x, y) => double.Lerp(x, y, way))]);
        return WaysBetween.Any(way => !(HeightAt(way) > floor));
    }
}
