using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Samplers;

namespace FrbBayes.Analyses.Common;

/// <summary>Says when a posterior should not be trusted, and what to do about it: once for each cause.</summary>
internal static class PosteriorWarnings
{
    private const int MostModesListed = 3;

    public static IEnumerable<Warning> Of(PosteriorReport report)
    {
        Posterior posterior = report.Source;
        IEnumerable<Warning> ofChains = posterior.IsExact
            ? []
            : [.. OfMixing(posterior.Chains, report.Parameters), .. OfTrajectories(posterior.Chains, report.Parameters.Count)];
        return [.. OfMissedMass(report), .. OfModes(report.Modes), .. ofChains, .. OfEvidence(posterior)];
    }

    private static IEnumerable<Warning> OfMissedMass(PosteriorReport report)
    {
        string opening = $"NOT CONVERGED: {report.Disagreement}. Do not quote the posterior or its evidence.";
        string? message = report.MissedMass switch
        {
            MissedMass.UnseenModes => $"{opening} More draws will not find them. Narrow the prior of the parameter that has so "
                + "many, or fit its range in parts and weigh each by its evidence and its share of the prior.",
            MissedMass.Undefined => $"{opening} Another run will lose the same mass. Make your own term give a number there or, "
                + "if such values are impossible, bound the priors to leave them out.",
            MissedMass.Unvisited => $"{opening} Try another --seed with more --draws, narrow the priors, or fit each region "
                + "apart by bounding a prior.",
            _ => null,
        };
        if (message is not null)
            yield return new("missed-mass", message);

        if (report.Source is { IsExact: false, Chains.NanSteps: > 0 and var steps })
        {
            yield return new(
                "nan-density",
                report.MissedMass == MissedMass.Undefined
                    ? message!
                    : $"The density was NaN in {Prose.Count(steps, "step")}, which were rejected. Narrow the priors to plausible "
                        + "values."
            );
        }
    }

    private static IEnumerable<Warning> OfModes(IReadOnlyList<PosteriorMode> modes)
    {
        if (modes.Count == 0)
            yield break;
        static string Share(double weight) => $"{(100 * weight).Show(2)}%";
        static string Place(PosteriorMode mode) => string.Join(", ", mode.Medians.Select(at => $"{at.Key} = {at.Value.Show()}"));
        List<string> places = [.. modes.Take(MostModesListed).Select(mode => $"{Share(mode.Weight)} near ({Place(mode)})")];
        if (modes.Count > MostModesListed)
            places.Add($"{Share(modes.Skip(MostModesListed).Sum(mode => mode.Weight))} in the rest, which the JSON lists");
        yield return new(
            "several-modes",
            $"The posterior has {modes.Count} separate modes: {Prose.List(places)}. The intervals and the evidence cover them "
                + "all, but a median can fall between them. Quote each mode with its weight, or show the corner plot."
        );
    }

    // Too short a run is one cause, whichever diagnostic shows it. So both codes carry one message, which is printed once.
    private static IEnumerable<Warning> OfMixing(Chains chains, IReadOnlyDictionary<string, ParameterSummary> summaries)
    {
        string[] names = [.. summaries.Keys.Where(name => !summaries[name].HasMixed)];
        if (names.Length == 0)
            return [];
        ParameterSummary[] unmixed = [.. names.Select(name => summaries[name])];
        double? rHat = unmixed.Max(summary => summary.RHat);
        double? bulk = unmixed.Min(summary => summary.EssBulk);
        double? tail = unmixed.Min(summary => summary.EssTail);

        // Both the shortfall in effective draws and R-hat − 1 shrink in proportion to the run's length.
        double shortfall = ParameterSummary.FewestEffectiveDraws / Math.Min(bulk ?? 1, tail ?? 1);
        double excess = ((rHat ?? 1) - 1) / (ParameterSummary.LargestRHat - 1);
        double wanted = 1.5 * chains.DrawsPerChain * Math.Clamp(Math.Max(shortfall, excess), 1, 1000);
        string message =
            $"The chains have not converged for {Prose.List(names)}: {(names.Length > 1 ? "at worst, " : "")}R-hat is "
            + $"{rHat.Show(4)} (at most 1.01 is wanted), with {bulk.Show(2)} effective draws in the bulk and {tail.Show(2)} in "
            + $"the tails (400 are wanted). Run again with --draws {(long)Math.Ceiling(wanted / 1000) * 1000}.";
        return unmixed
            .Select(summary => new Warning(summary.RHat > ParameterSummary.LargestRHat ? "high-r-hat" : "low-ess", message))
            .Distinct();
    }

    private static IEnumerable<Warning> OfTrajectories(Chains chains, int freeParameters)
    {
        if (chains.Divergences > 0)
        {
            yield return new(
                "divergences",
                $"{chains.Divergences.Grouped()} of {chains.Total.Grouped()} trajectories diverged, so a "
                    + "tail may be under-explored. "
                    + "Run again with --target-accept 0.999, or "
                    + $"{(freeParameters <= Posterior.MostExactParameters ? "with --sampler exact" : "narrow the priors")}."
            );
        }

        if (chains.DepthLimits > chains.Total / 100)
        {
            yield return new(
                "tree-depth",
                "Many trajectories reached their greatest length, which is slow but not wrong. Raise --warmup, or fix a "
                    + "parameter that the data cannot constrain."
            );
        }
    }

    private static IEnumerable<Warning> OfEvidence(Posterior posterior)
    {
        Problem problem = posterior.Problem;
        if (!problem.IsProper)
        {
            string names = Prose.List(
                problem.Free.Where(p => !problem.Priors[p.Index].IsProper).Select(p => $"{p.Name} = {problem.Priors[p.Index]}")
            );
            yield return new(
                "improper-prior",
                $"There is no evidence, because {names} does not integrate to one, which leaves the evidence an arbitrary "
                    + "constant. Give it finite bounds."
            );
        }

        if (posterior.LogIntegral is null)
        {
            yield return new(
                "no-evidence",
                "There are too few distinct draws to estimate the evidence by bridge sampling. Raise --draws."
            );
        }
    }
}
