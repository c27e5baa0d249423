using FrbBayes.Fitting;
using FrbBayes.Model;

namespace FrbBayes.Comparing;

/// <summary>What the other groups say without one of them.</summary>
/// <param name="Elpd">ln evidence with the group, less that without it; null if the posterior without it is improper.</param>
/// <param name="Medians">Of the free parameters, by name; null likewise, or if not asked for.</param>
/// <param name="WasReweighted">Whether this came from reweighting the full posterior rather than from a refit.</param>
internal sealed record LeftOut(double? Elpd, IReadOnlyDictionary<string, double>? Medians, bool WasReweighted);

/// <summary>
/// Leaves out each group in turn. A few groups are each refitted exactly. Among many, most barely move the posterior, and
/// dividing its points by their likelihood gives the same answer; a group whose weights are uneven is still refitted.
/// </summary>
internal sealed class LeaveOneOut(Study study, Posterior full, bool withMedians)
{
    public const int MostAlwaysRefitted = 64;

    // Weights this even have a standard deviation below a third of their mean.
    private const double LeastEffectiveShare = 0.9;
    private const int MostDraws = 8000;

    public LeftOut[] Run(SurveyGroup[] groups, double shareOfWork)
    {
        WeightedPoints? points = groups.Length > MostAlwaysRefitted || full.Lattice is null ? Points() : null;
        return Workers.Map(groups.Length, study.Settings.Threads, g =>
        {
            LeftOut result = (points is null ? null : Reweight(groups[g], points)) ?? Refit(groups[g], g);
            study.Advance(shareOfWork / groups.Length);
            return result;
        });
    }

    public static Survey[] Without(IReadOnlyList<Survey> surveys, SurveyGroup group) =>
        [.. surveys.Where(survey => !survey.IsIn(group.Name))];

    public LeftOut Refit(SurveyGroup group, int index)
    {
        AnalysisSettings settings = study.Settings with
        {
            Sampler = full.Lattice is null ? study.Settings.Sampler : PosteriorMethod.Exact,
            Threads = 1,
            Seed = study.SeedFor(Purpose.LeaveOut, index),
        };
        try
        {
            var rest = new Posterior(full.Model, Without(full.Surveys, group), settings, crossChecks: false);
            return new LeftOut(
                full.Core.LogIntegral?.Value - rest.Core.LogIntegral?.Value,
                withMedians ? full.Model.Free.ByName(rest.Median) : null,
                false
            );
        }
        catch (InferenceException)
        {
            return new LeftOut(null, null, false);
        }
    }

    // The lattice's own nodes where there is one: their errors are not random, so they do not add up over thousands of groups.
    private WeightedPoints Points()
    {
        (double[] Point, double Weight)[] points = full.Lattice is { } lattice
            ?
            [
                .. from part in lattice.Lattices
                from node in Enumerable.Range(0, part.Count)
                where lattice.LogShare(part, node) > -19
                select (part.Point(node), Math.Exp(lattice.LogShare(part, node))),
            ]
            : [.. full.Chains.Thinned(MostDraws).Select(draw => (full.Chains.Point(draw), 1.0))];
        double total = points.Sum(point => point.Weight);
        double[][] centred =
        [
            .. Enumerable
                .Range(0, full.Density.Dimension)
                .Select(axis =>
                {
                    double mean = points.Sum(point => point.Weight * point.Point[axis]) / total;
                    return points.Select(point => point.Point[axis] - mean).ToArray();
                }),
        ];
        return new WeightedPoints(
            [.. points.Select(point => full.Density.Constrain(point.Point))],
            [.. points.Select(point => point.Weight / total)],
            centred,
            full.Density.Unconstrain(full.Centre())
        );
    }

    private LeftOut? Reweight(SurveyGroup group, WeightedPoints points)
    {
        ILogDensity own = full.Model.LikelihoodOf(group.Surveys);
        double[] gradient = new double[own.Dimension],
            weights = new double[points.Weights.Length];
        double reference = own.Evaluate(points.Thetas[0], gradient),
            mean = 0,
            meanSquare = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double ratio = Math.Exp(reference - own.Evaluate(points.Thetas[i], gradient));
            mean += weights[i] = points.Weights[i] * ratio;
            meanSquare += weights[i] * ratio;
        }

        if (!(mean * mean / meanSquare >= LeastEffectiveShare))
            return null;

        // So slight a reweighting moves the posterior without reshaping it: each median moves as the mean does.
        double[] theta = full.Density.Constrain([
            .. points.Medians.Select((median, axis) => median + Lanes.Dot(weights, points.Centred[axis]) / mean),
        ]);
        return new LeftOut(reference - Math.Log(mean), full.Model.Free.ByName(p => p.Natural(theta[p.Index])), true);
    }

    /// <summary>Points that stand for the posterior, as θ and as unconstrained deviations from its mean.</summary>
    private sealed record WeightedPoints(double[][] Thetas, double[] Weights, double[][] Centred, double[] Medians);
}
