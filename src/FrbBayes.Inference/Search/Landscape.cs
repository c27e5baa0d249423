using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Search;

/// <summary>Where a density's mass lies, as far as can be told before it is sampled or integrated.</summary>
/// <param name="Density">What was searched.</param>
/// <param name="Prior">Where it was searched.</param>
/// <param name="Modes">Heaviest first. There is always one.</param>
/// <param name="Ridges">Points on its ridges, where there may be mass.</param>
/// <param name="Swarm">The tempered particles, if any were sent.</param>
/// <param name="Census">How many modes may be left.</param>
internal sealed record Landscape(
    ILogDensity Density,
    Spread Prior,
    Laplace[] Modes,
    double[][] Ridges,
    Swarm? Swarm,
    Census Census
)
{
    // The heaviest mode is scanned in full, and the next two at the first three quantiles: the median and the tails.
    private const int ModesScanned = 3;

    private const int FewestInForest = 8;

    /// <summary>Whether the model has listed many modes, as a scan of periods does. Countless lesser ones then lie between.</summary>
    public bool IsForest => Census.Climbs == 0 && Modes.Length >= FewestInForest;

    public static Landscape Of(ILogDensity density, IReadOnlyList<double>? start = null, long seed = 0, int threads = 1) =>
        Explore(density, [start is null ? new double[density.Dimension] : [.. start]], new SearchOptions(), seed, threads);

    public static Landscape Explore(
        ILogDensity density,
        IReadOnlyList<double[]> starts,
        SearchOptions options,
        long seed,
        int threads
    )
    {
        options = options.SuitedTo(density);
        var search = new ModeSearch(density, new Spread(density, starts[0]), threads);
        search.ClimbFrom([starts[0]]);
        search.ClimbFrom(starts.Skip(1));
        search.ClimbAtRandom(options.FewestClimbs, options.MostClimbs);
        if (options.ScanQuantiles.Count > 0)
            search.ClimbFromLikelihoodsPeak(starts[0]);
        foreach ((int rank, Laplace mode) in search.Modes.Take(ModesScanned).Index())
            search.Scan(mode.Mode, rank == 0 ? options.ScanQuantiles : [.. options.ScanQuantiles.Take(ModesScanned)]);

        Swarm? swarm = null;
        if (options.Tempering is { } tempering)
        {
            swarm = Tempering.Run(density, search.Prior, tempering, new RandomStream(seed, -1), threads);
            search.ClimbFrom(Leads(swarm, search.Modes));
        }

        // The particles' estimate shows up a spike that is higher than all else and holds nothing, as at the tip of a funnel.
        double logTotal = swarm is { HasArrived: true } ? swarm.LogIntegral : double.NegativeInfinity;
        Laplace[] modes = Array.FindAll(search.Modes, mode => mode.LogMass > logTotal + ModeSearch.NegligibleLogShare);
        return new Landscape(
            density,
            search.Prior,
            modes.Length > 0 ? modes : [StandIn(density, swarm, starts[0])],
            [.. search.Ridges],
            swarm,
            search.Census
        );
    }

    // By their distance from every known mode, the particles of rank 1, 2, 4, …: the strangest, and then ever more of the crowd.
    private static IEnumerable<double[]> Leads(Swarm swarm, Laplace[] modes)
    {
        double Distance(double[] point) => modes.Select(mode => mode.SquaredDistance(point)).DefaultIfEmpty().Min();
        return swarm.Points.Distinct().OrderByDescending(Distance).Where((_, rank) => int.IsPow2(rank + 1));
    }

    // A density without a mode gets the particles' mean and covariance, or failing those its start.
    private static Laplace StandIn(ILogDensity density, Swarm? swarm, double[] start)
    {
        var moments = new RunningCovariance(start.Length);
        foreach (double[] point in swarm is { HasArrived: true } ? swarm.Points : [])
            moments.Add(point);
        if (moments.Count == 0 || Cholesky.Of(moments.Covariance) is not { } shape)
            return new Laplace(start, Cholesky.Identity(start.Length), 0);
        double[] central = swarm!.Points.MinBy(point => shape.SquaredDistance(moments.Mean, point))!;
        return new Laplace(central, shape, density.LogDensityAt(central));
    }
}
