using System.Globalization;
using FrbBayes.Inference.Samplers;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Fitting;

/// <summary>
/// Holds the draws against methods that do not move as chains do. The random ones can miss mass themselves, so each is believed
/// only when it finds mass that the draws lack.
/// </summary>
internal sealed class CrossCheck(Posterior posterior, IReadOnlyDictionary<string, ParameterSummary> summaries)
{
    private const int DrawsCompared = 2000;
    private const double NotableShare = 0.04;

    // An unbiased estimate is e³ times too high once in twenty at the very most, and two scouts must both find it so.
    private const double NotableLogExcess = 3;
    private const double MostErrors = 5;

    // With more effective draws than this in its tails, an interval is not worth a quadrature of its own.
    private const double AmpleTailDraws = 3000;

    private static readonly double[] Tails = [0.025, 0.1, 0.5];

    private readonly Landscape landscape = posterior.Landscape;
    private readonly Chains chains = posterior.Chains;

    public string? Disagreement()
    {
        if (landscape.IsUnfinished)
            return "the search was still finding new modes when it ended";
        double highestRatio = HighestRatioAmongDraws();
        if (
            MissedBy(landscape.Scout ?? NewScout(0), highestRatio) is not null
            && MissedBy(NewScout(1), highestRatio) is { } missed
        )
        {
            return missed;
        }

        return posterior.IsExact ? null : MisweightedTail() ?? MisplacedEnd();
    }

    private static string Figures(double value) => value.ToString("G3", CultureInfo.InvariantCulture);

    private Scout NewScout(int index) =>
        new(posterior.Density, landscape.Spread, new RandomStream(posterior.Settings.Seed, index));

    // Where the draws have been, the density is at most this many times the guide's, in the logarithm.
    private double HighestRatioAmongDraws()
    {
        var probe = new Mixture.Probe(landscape.Guide.Mixture);
        var unusedGradient = new double[posterior.Density.Dimension];
        return chains
            .Thinned(DrawsCompared)
            .Select(chains.Point)
            .Max(point => posterior.Density.Evaluate(point, unusedGradient) - probe.At(point).LogDensity);
    }

    private string? MissedBy(Scout scout, double highestRatio)
    {
        if (!scout.HasArrived || posterior.LogIntegral is not { } ours)
            return null;
        double logExcess = scout.LogIntegral - ours.Value;
        var probe = new Mixture.Probe(landscape.Guide.Mixture);
        Scout.Particle[] strangers =
        [
            .. scout.Particles.Where(particle => particle.LogPosterior - probe.At(particle.Point).LogDensity > highestRatio + 1),
        ];

        // A scout that found less mass than we did has missed some itself, and its shares count for that much less.
        double share = (double)strangers.Length / scout.Particles.Count;
        if (share * Math.Exp(Math.Min(logExcess + 0.5, 0)) > NotableShare)
        {
            double[] theta = posterior.Density.Constrain(strangers.MaxBy(particle => particle.LogPosterior)!.Point);
            string place = string.Join(
                ", ",
                posterior.Problem.Free.Select(p => $"{p.Name} = {Figures(p.Natural(theta[p.Index]))}")
            );
            return $"tempering from the prior puts {Figures(100 * share)}% of the posterior where no draw went, near {place}";
        }

        return logExcess > NotableLogExcess
            ? $"tempering from the prior finds a log evidence higher by {Figures(logExcess)}"
            : null;
    }

    // Where a tail is long and flat, chains that pass their diagnostics can still put an end of an interval far out of place.
    private string? MisplacedEnd()
    {
        double tail = (1 - posterior.Settings.Level) / 2;
        foreach (Parameter parameter in posterior.Problem.Free)
        {
            ParameterSummary summary = summaries[parameter.Name];
            if (!summary.HasMixed || summary.EssTail > AmpleTailDraws || posterior.Quadrature is null)
                continue;
            try
            {
                Func<double, double> quantile = posterior[parameter].ExactQuantile;
                double width = Interval.EqualTailed(quantile, 0.95).Map(parameter.Working).Width;
                foreach (
                    (double end, double probability) in new[] { (summary.Interval.Low, tail), (summary.Interval.High, 1 - tail) }
                )
                {
                    // An end that lies in a valley may go anywhere in it, so the probability must be wrong as well as the place.
                    bool isFar = Math.Abs(parameter.Working(end) - parameter.Working(quantile(probability))) > 0.15 * width;
                    if (isFar && !new Interval(probability - 0.3 * tail, probability + 0.3 * tail).Map(quantile).Contains(end))
                    {
                        return $"quadrature ends the interval of {parameter.Name} at {Figures(quantile(probability))}, "
                            + $"and the draws end it at {Figures(end)}";
                    }
                }
            }
            catch (InferenceException)
            {
                // The lattice is too large at this fineness, and has no opinion.
            }
        }

        return null;
    }

    // Importance sampling weighs the regions that the chains must cross between, without having to cross.
    private string? MisweightedTail()
    {
        if (!landscape.NeedsJumps || landscape.Guide.Weights.EffectiveCount < 100)
            return null;
        ImportanceSample guide = landscape.Guide;
        foreach ((int axis, Parameter parameter) in posterior.Problem.Free.Index())
        {
            var draws = new SortedDraws([.. chains.Thinned(10 * DrawsCompared).Select(draw => chains.Columns[axis][draw])]);
            foreach ((double tail, int side) in Tails.SelectMany(tail => new[] { (tail, -1), (tail, 1) }))
            {
                double edge = draws.Quantile(side < 0 ? tail : 1 - tail);
                bool IsBeyond(int i) => side * (guide.Points[i][axis] - edge) > 0;
                double[] shares = guide.Weights.Shares;
                double weighed = shares.Where((_, i) => IsBeyond(i)).Sum();
                double variance = shares.Select((share, i) => Math.Pow(share * ((IsBeyond(i) ? 1 : 0) - weighed), 2)).Sum();
                variance += tail * (1 - tail) / Math.Min(ParameterSummary.FewestEffectiveDraws, chains.Total / 10.0);
                if (weighed - tail > MostErrors * Math.Sqrt(variance))
                {
                    return $"importance sampling puts {Figures(100 * weighed)}% of the posterior of {parameter.Name} where the "
                        + $"draws put their {(side < 0 ? "lowest" : "highest")} {Figures(100 * tail)}%";
                }
            }
        }

        return null;
    }
}
