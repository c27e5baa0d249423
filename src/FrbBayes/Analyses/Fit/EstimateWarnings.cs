using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Fit;

/// <summary>Says why estimates or intervals are missing, or should not be taken at face value: once for each cause.</summary>
internal static class EstimateWarnings
{
    public static IEnumerable<Warning> Of(IModel model, MaximumLikelihood fit, MleSummary summary)
    {
        if (!fit.Converged)
        {
            return
            [
                new(
                    "no-maximum",
                    "The search for the maximum likelihood did not converge, so there are no estimates. Fix a parameter, or use "
                        + "the posterior."
                ),
            ];
        }

        bool hasBursts = model.Data.Size.Bursts > 0;
        Unconstrained[] explained = [.. Posteriors.Unconstrained(model, hasBursts ? fit.Theta : null)];
        List<Fault> faults = [];
        foreach (Parameter parameter in model.Parameters.Free)
        {
            if (parameter == fit.Problem.Vanishing || Overflows(fit, parameter))
                continue;
            if (Array.Find(explained, found => found.Parameter == parameter) is { } known)
                faults.Add(new Fault(Unconstrained.Code, parameter.Name, $"cannot be constrained: {known.Reason}"));
            else if (hasBursts && FaultOf(parameter, summary.Parameters[parameter.Name], fit.IsAliased(parameter)) is { } fault)
                faults.Add(fault);
        }

        return faults.GroupBy(fault => fault.Code).Select(alike => new Warning(alike.Key, Message(alike.Key, alike)));
    }

    // That has its own warning, with the cure.
    private static bool Overflows(MaximumLikelihood fit, Parameter parameter) =>
        parameter.IsLogarithmic
        && Math.Abs(fit.Theta[parameter.Index]) + 2 * (fit.StandardError(parameter) ?? 0) > 700
        && fit.Problem.Free.Any(other => other.Slope is { Centre: not 0 });

    private static Fault? FaultOf(Parameter parameter, ParameterEstimate estimate, bool isAliased)
    {
        string name = parameter.Name;
        string least = parameter.Domain.Low.Plain();
        return estimate switch
        {
            { ProfileRegions: { } regions } => new(
                "several-regions",
                name,
                $"has a profile interval in parts: {Prose.List(regions.Select(region => region.Show()))}"
            ),
            { AtBound: true } => new("at-bound", name, $"is estimated at {least}, on its boundary"),
            { Profile: null } when isAliased => new(
                Unconstrained.Code,
                name,
                "cannot be constrained alone: the likelihood is flat, or one parameter trades exactly against another"
            ),
            { Profile: null } => new(Unconstrained.Code, name, "cannot be constrained: the profile likelihood excludes no value"),
            { Estimate: null } or { Profile.IsFinite: false } => new(
                Unconstrained.Code,
                name,
                $"is constrained on one side only, to {estimate.Profile.Show()}"
            ),
            _ when estimate.Wald?.Low < parameter.Domain.Low => new(
                "wald-outside-domain",
                name,
                $"has a Wald interval that reaches below {least}"
            ),
            _ => null,
        };
    }

    private static string Message(string code, IEnumerable<Fault> faults)
    {
        string Clause(IGrouping<string, string> names)
        {
            bool needsSingular = names.Count() > 1 && !names.Key.StartsWith("cannot", StringComparison.Ordinal);
            return $"{(needsSingular ? "each of " : "")}{Prose.List(names, names.Count())} {names.Key}";
        }

        string what = string.Join("; ", faults.GroupBy(fault => fault.Predicate, fault => fault.Parameter).Select(Clause));
        return code switch
        {
            "several-regions" => $"The likelihood has separate peaks, and {what}. Quote them all. The Wald and bootstrap "
                + "intervals see only the highest peak.",
            "at-bound" => $"The Hessian gives no interval, since {what}. Quote the profile interval.",
            "wald-outside-domain" => $"The likelihood is far from normal: {what}. Quote the profile interval.",
            _ => $"On these data {what}. What the data leave open is set by the priors. Fix such a parameter, or leave its "
                + "term out.",
        };
    }

    /// <summary>What is wrong with one parameter's estimate, in words that follow its name.</summary>
    private sealed record Fault(string Code, string Parameter, string Predicate);
}
