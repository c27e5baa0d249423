using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Samplers;

namespace FrbBayes.Analyses.Common;

/// <summary>Says when a posterior should not be trusted, and what to do about it.</summary>
internal static class PosteriorWarnings
{
    public static IEnumerable<Warning> Of(PosteriorReport report)
    {
        Posterior posterior = report.Source;
        IEnumerable<Warning> found = posterior.IsExact ? [] : OfChains(posterior.Chains, report.Parameters);
        IReadOnlyList<Parameter> free = posterior.Problem.Free;
        Warning[][] shapes = Workers.Map(free.Count, posterior.Settings.Threads, i => OfShape(posterior, free[i]).ToArray());
        return [.. OfModes(report), .. found, .. OfEvidence(posterior), .. shapes.SelectMany(shape => shape)];
    }

    /// <summary>Whether the posterior is still dense at a bound that the prior, not the parameter's domain, has set.</summary>
    public static bool Presses(Posterior posterior, Parameter parameter, bool upper)
    {
        Interval support = posterior.Problem.PriorOf(parameter).Support;
        double bound = upper ? support.High : support.Low;
        if (bound == (upper ? parameter.Domain.High : parameter.Domain.Low))
            return false;

        // A normal has 4% of its mass within 0.1 sd on one side of its peak, so this is a density above a tenth of the peak's.
        double near = parameter.Natural(parameter.Working(bound) + (upper ? -0.1 : 0.1) * posterior[parameter].Spread());
        return upper ? posterior[parameter].Quantile(1 - 0.004) > near : posterior[parameter].Quantile(0.004) < near;
    }

    private static IEnumerable<Warning> OfModes(PosteriorReport report)
    {
        if (report.Disagreement is { } disagreement)
        {
            yield return new(
                "missed-mass",
                $"NOT CONVERGED: an independent check disagrees with the sampler: {disagreement}. Do not quote the posterior or "
                    + "its evidence. Try another --seed with more --draws, narrow the priors, or fit each region apart by "
                    + "bounding a prior."
            );
        }

        if (report.Modes.Count > 0)
        {
            IEnumerable<string> places = report.Modes.Select(mode =>
                $"{(100 * mode.Weight).Show(2)}% near "
                    + $"({string.Join(", ", mode.Medians.Select(pair => $"{pair.Key} = {pair.Value.Show()}"))})"
            );
            yield return new(
                "several-modes",
                $"The posterior has {report.Modes.Count} separate modes: {Prose.List(places)}. The intervals and the evidence "
                    + "cover them all, but a median can fall between them. Quote each mode with its weight, or show the corner "
                    + "plot."
            );
        }
    }

    private static IEnumerable<Warning> OfChains(Chains chains, IReadOnlyDictionary<string, ParameterSummary> summaries)
    {
        foreach ((string name, ParameterSummary summary) in summaries.Where(pair => !pair.Value.HasMixed))
        {
            // Both the shortfall in effective draws and R-hat − 1 shrink in proportion to the run's length.
            double fewest = Math.Min(summary.EssBulk ?? 1, summary.EssTail ?? 1);
            double excess = ((summary.RHat ?? 1) - 1) / (ParameterSummary.LargestRHat - 1);
            double wanted =
                1.5
                * chains.DrawsPerChain
                * Math.Clamp(Math.Max(ParameterSummary.FewestEffectiveDraws / fewest, excess), 1, 1000);
            yield return new(
                summary.RHat > ParameterSummary.LargestRHat ? "high-r-hat" : "low-ess",
                $"The chains have not converged for {name}: R-hat is {summary.RHat.Show(4)} (at most 1.01 is wanted), with "
                    + $"{summary.EssBulk.Show(2)} effective draws "
                    + $"in the bulk and {summary.EssTail.Show(2)} in the tails (400 are wanted). Run again with --draws "
                    + $"{(long)Math.Ceiling(wanted / 1000) * 1000}."
            );
        }

        if (chains.Divergences > 0)
        {
            yield return new(
                "divergences",
                $"{chains.Divergences.Grouped()} of {chains.Total.Grouped()} trajectories diverged, so a "
                    + "tail may be under-explored. "
                    + "Run again with --target-accept 0.999, or "
                    + $"{(summaries.Count <= Posterior.MostExactParameters ? "with --sampler exact" : "narrow the priors")}."
            );
        }

        if (chains.NanSteps > 0)
        {
            yield return new(
                "nan-density",
                $"The density was NaN in {Prose.Count(chains.NanSteps, "step")}, which were rejected. Narrow the priors to "
                    + "plausible values."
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

    private static IEnumerable<Warning> OfShape(Posterior posterior, Parameter parameter)
    {
        Prior prior = posterior.Problem.PriorOf(parameter);
        foreach (bool upper in ((bool[])[false, true]).Where(upper => Presses(posterior, parameter, upper)))
        {
            yield return new(
                "prior-bound",
                $"The posterior of {parameter.Name} presses on the {(upper ? "upper" : "lower")} bound of its prior, "
                    + $"{(upper ? prior.Support.High : prior.Support.Low).Plain()}, "
                    + "so its median and interval depend on that bound. Move it, or state it with the result."
            );
        }

        if (HasHeavyTail(posterior[parameter]))
        {
            yield return new(
                "heavy-tail",
                $"The posterior of {parameter.Name} is so heavy-tailed that a few draws set its mean and standard deviation. "
                    + "Quote its median and interval."
            );
        }
    }

    // The top thousandth of the draws holds 1% of a normal's variance, and 5% of an exponential's.
    private static bool HasHeavyTail(MarginalPosterior marginal)
    {
        ReadOnlySpan<double> values = marginal.Draws.Span;
        double mean = Lanes.Sum(values) / values.Length;
        double edge = marginal.Quantile(0.999);
        double all = 0;
        double top = 0;
        foreach (double value in values)
        {
            double square = (value - mean) * (value - mean);
            all += square;
            top += value > edge ? square : 0;
        }

        return values.Length >= 1000 && top > 0.12 * all;
    }
}
