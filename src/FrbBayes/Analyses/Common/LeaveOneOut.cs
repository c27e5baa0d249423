using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Common;

/// <summary>What the other groups say without one of them.</summary>
/// <param name="Elpd">ln evidence with the group, less that without it; null if the posterior without it is improper.</param>
/// <param name="Medians">Of the free parameters, by name; null likewise, or if not asked for.</param>
/// <param name="WasReweighted">Whether this came from reweighting the full posterior rather than from a refit.</param>
internal sealed record WithoutGroup(double? Elpd, IReadOnlyDictionary<string, double>? Medians, bool WasReweighted);

/// <summary>Leaves out each group in turn: by reweighting the full posterior where that is safe, and else by a refit.</summary>
internal sealed class LeaveOneOut(Study study, IModel model, Posterior full, bool withMedians)
{
    /// <summary>So few groups are each refitted, if quadrature makes that quick and exact.</summary>
    public const int MostAlwaysRefitted = 64;

    public WithoutGroup[] Run(double shareOfWork)
    {
        IReadOnlyList<Group> groups = model.Groups;
        Reweighting? reweighting = groups.Count > MostAlwaysRefitted || !full.HasQuadrature ? new Reweighting(full) : null;
        return Workers.Map(groups.Count, study.Settings.Threads, g =>
        {
            LeftOut? reweighted = reweighting?.Without(model.LikelihoodOf(groups[g]));
            WithoutGroup result = reweighted is null ? Refit(groups[g]) : Named(reweighted);
            study.Advance(shareOfWork / groups.Count);
            return result;
        });
    }

    public WithoutGroup Refit(Group group)
    {
        AnalysisSettings settings = study.Settings with
        {
            Sampler = full.HasQuadrature ? PosteriorMethod.Exact : study.Settings.Sampler,
            Draws = study.Settings.Draws ?? (model.Problem.IsCostly ? full.Chains.DrawsPerChain / 2 : null),
            Threads = 1,
            Seed = study.SeedFor(Purpose.LeaveOut, group.Index),
        };
        try
        {
            Posterior rest = Posteriors.Refit(model.Without(group), settings);
            double? elpd = full.LogIntegral?.Value - rest.LogIntegral?.Value;
            double Median(Parameter p) => rest[p].Median + (p.IsCircular ? p.TurnsToward(rest[p].Median, full[p].Median) : 0);
            return new WithoutGroup(elpd, withMedians ? model.Parameters.Free.ByName(Median) : null, false);
        }
        catch (InferenceException)
        {
            return new WithoutGroup(null, null, false);
        }
    }

    private WithoutGroup Named(LeftOut left) =>
        new(left.Elpd, model.Parameters.Free.ByName(p => p.Natural(left.Medians[p.Index])), true);
}
