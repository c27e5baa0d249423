using System.Globalization;
using FrbBayes.Inference.Samplers;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Fitting;

/// <summary>
/// Looks for mass that the draws lack, by methods that do not move as chains do. Each check returns what it found, in words, or
/// null. The random ones can miss mass themselves, so they are believed only when they find more.
/// </summary>
internal sealed class CrossCheck
{
    // Each costs two calls of the density. They show a hole beside the draws that takes 0.5% of the mass.
    private const int DrawsProbed = 1000;
    private const double ProbeSigmas = 0.5;
    private const int MostUndefinedProbes = 2;

    // An unbiased estimate is e³ times too high once in twenty at the very most (Markov's inequality), and two must agree.
    private const double NotableLogExcess = 3;

    // Ten of 256 particles: fewer can be the copies of one stray.
    private const double NotableShare = 0.04;

    // A normal deviate passes this once in three million.
    private const double MostErrors = 5;

    // Importance weights with fewer effective draws than this do not even know their own error.
    private const double FewestEffectiveWeights = 100;

    // A lattice's nodes are 0.6 standard deviations apart, and give the mass beyond a ramp to this share of itself.
    private const double LatticeError = 0.1;

    // The mass is compared beyond smooth ramps between these quantiles of the draws, and their mirror images.
    private static readonly Interval[] Ramps = [new(0.002, 0.06), new(0.03, 0.3), new(0.2, 0.8)];

    private readonly Posterior posterior;
    private readonly Landscape landscape;
    private readonly IReadOnlyDictionary<string, ParameterSummary> summaries;
    private readonly double[][] draws;

    public CrossCheck(Posterior posterior, IReadOnlyDictionary<string, ParameterSummary> summaries)
    {
        this.posterior = posterior;
        this.summaries = summaries;
        landscape = posterior.Landscape;
        draws = [.. posterior.Chains.Thinned(DrawsProbed).Select(posterior.Chains.Point)];
    }

    public (MissedMass Cause, string? Words) Disagreement()
    {
        if (UnseenModes() is { } unseen)
            return (MissedMass.UnseenModes, unseen);
        if (UndefinedBesideDraws() is { } undefined)
            return (MissedMass.Undefined, undefined);
        string? found = MassThatTemperingFinds() ?? MassThatQuadratureFinds() ?? MassThatWeightsFind();
        return (found is null ? MissedMass.None : MissedMass.Unvisited, found);
    }

    private static string Figures(double value) => value.ToString("G3", CultureInfo.InvariantCulture);

    private string? UnseenModes() =>
        landscape.Census is { IsComplete: false } census
            ? $"{census.Climbs} climbs found {census.Seen} modes, and about {Math.Ceiling(census.Unseen)} more are still unseen"
            : null;

    // NaN counts as zero density. That is harmless far from the mass, but beside it the posterior has been cut off.
    private string? UndefinedBesideDraws()
    {
        Mixture mixture = posterior.Guide.Mixture;
        var probe = new Mixture.Probe(mixture);
        var random = new RandomStream(posterior.Settings.Seed, -1);
        double[][] beside = Array.ConvertAll(draws, draw =>
        {
            var moved = new double[draw.Length];
            mixture.Components[probe.At(draw).Likeliest()].Shape.Draw(draw, ProbeSigmas, random, moved);
            return moved;
        });
        double[][] undefined = Array.FindAll(beside, point => !(posterior.Density.LogDensityAt(point) < double.PositiveInfinity));
        return undefined.Length > MostUndefinedProbes
            ? $"the likelihood is not a number right beside the draws, as at {Place(undefined[0])}, and whatever mass lies "
                + "there is left out"
            : null;
    }

    private string? MassThatTemperingFinds()
    {
        // Where the draws have been, the density is at most this many times the guide's, in the logarithm.
        double highestRatio = LogRatios(draws).Max();
        return MassFoundBy(landscape.Swarm ?? NewSwarm(0), highestRatio) is null ? null : MassFoundBy(NewSwarm(1), highestRatio);
    }

    private Swarm NewSwarm(int index) =>
        Tempering.Run(
            posterior.Density,
            landscape.Prior,
            new TemperingOptions(),
            new RandomStream(posterior.Settings.Seed, index),
            posterior.Settings.Threads
        );

    private string? MassFoundBy(Swarm swarm, double highestRatio)
    {
        if (!swarm.HasArrived || posterior.LogIntegral is not { } ours)
            return null;
        double[] ratios = LogRatios(swarm.Points);
        double[][] strangers = [.. swarm.Points.Where((_, i) => ratios[i] > highestRatio + 1)];

        // A swarm that found less mass than we did has missed some itself, and its shares count for that much less.
        double logExcess = swarm.LogIntegral - ours.Value;
        double share = (double)strangers.Length / swarm.Points.Length;
        if (share * Math.Exp(Math.Min(logExcess, 0)) > NotableShare)
            return $"tempering puts {Figures(100 * share)}% of the posterior where no draw went, near {Place(strangers[0])}";
        return logExcess > NotableLogExcess ? $"tempering finds a log evidence higher by {Figures(logExcess)}" : null;
    }

    private string? MassThatQuadratureFinds() =>
        posterior is { IsExact: false, Quadrature: { } quadrature } ? HeavierTail("quadrature", quadrature.Nodes()) : null;

    // Importance sampling weighs the regions that the chains must cross between, without having to cross.
    private string? MassThatWeightsFind()
    {
        if (posterior.IsExact || posterior.Guide is not { Weights.EffectiveCount: > FewestEffectiveWeights } guide)
            return null;
        var weighted = new WeightedPoints(guide.Points, guide.Weights.Shares, guide.Weights.EffectiveCount);
        return HeavierTail("importance sampling", weighted);
    }

    private string? HeavierTail(string method, WeightedPoints other)
    {
        foreach ((int axis, Parameter parameter) in posterior.Problem.Free.Index())
        {
            ParameterSummary summary = summaries[parameter.Name];
            Chains chains = posterior.Chains;
            double[] column = [.. chains.Thinned(20 * DrawsProbed).Select(draw => chains.Columns[axis][draw])];
            double effective = Math.Min(Math.Min(summary.EssBulk ?? 1, summary.EssTail ?? 1), column.Length);
            var sorted = new SortedDraws(column);
            foreach (Interval ramp in Ramps.Concat(Ramps.Select(ramp => ramp.Map(p => 1 - p))))
            {
                // 1 beyond the ramp's outer end, and 0 within its inner end.
                Interval ends = ramp.Map(sorted.Quantile);
                double Beyond(double x) => (1 + Math.Cos(Math.PI * Math.Clamp((x - ends.Low) / ends.Width, 0, 1))) / 2;
                double ours = column.Average(Beyond);
                double[] values = Array.ConvertAll(other.Points, point => Beyond(point[axis]));
                double theirs = Lanes.Dot(other.Shares, values);
                double theirError = double.IsInfinity(other.EffectiveCount)
                    ? LatticeError * ours / MostErrors
                    : Math.Sqrt(values.Select((value, i) => Math.Pow(other.Shares[i] * (value - theirs), 2)).Sum());
                if (theirs - ours > MostErrors * double.Hypot(theirError, Math.Sqrt(ours * (1 - ours) / effective)))
                {
                    return $"{method} puts {Figures(100 * theirs)}% of the posterior of {parameter.Name} "
                        + "where the draws put their "
                        + $"{(ramp.Width > 0 ? "lowest" : "highest")} {Figures(100 * ours)}%";
                }
            }
        }

        return null;
    }

    private double[] LogRatios(double[][] points) =>
        posterior.Guide.Mixture.LogRatios(points, posterior.Density.LogDensities(points, posterior.Settings.Threads));

    private string Place(double[] point)
    {
        double[] theta = posterior.Density.Constrain(point);
        return string.Join(", ", posterior.Problem.Free.Select(p => $"{p.Name} = {Figures(p.Natural(theta[p.Index]))}"));
    }
}
