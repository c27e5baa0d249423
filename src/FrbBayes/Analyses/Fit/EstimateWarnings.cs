using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Fit;

/// <summary>Says why an estimate or an interval is missing, or should not be taken at face value.</summary>
internal static class EstimateWarnings
{
    public static IEnumerable<Warning> Of(IModel model, MaximumLikelihood fit, MleSummary summary)
    {
        if (!fit.Converged)
        {
            yield return new(
                "no-maximum",
                "The search for the maximum likelihood did not converge, so there are no estimates. Fix a parameter, or use "
                    + "the posterior."
            );
            yield break;
        }

        bool hasBursts = model.Data.Size.Bursts > 0;
        Unconstrained[] explained = [.. Posteriors.Unconstrained(model, hasBursts ? fit.Theta : null)];
        foreach (Parameter parameter in model.Parameters.Free)
        {
            if (parameter == fit.Problem.Vanishing || Overflows(fit, parameter))
                continue;
            Warning? warning = Array.Find(explained, found => found.Parameter == parameter)?.Warning;
            if (warning is null && hasBursts)
                warning = Of(parameter, summary.Parameters[parameter.Name], fit.IsAliased(parameter));
            if (warning is not null)
                yield return warning;
        }
    }

    // That has its own warning, with the cure.
    private static bool Overflows(MaximumLikelihood fit, Parameter parameter) =>
        parameter.IsLogarithmic
        && Math.Abs(fit.Theta[parameter.Index]) + 2 * (fit.StandardError(parameter) ?? 0) > 700
        && fit.Problem.Free.Any(other => other.Slope is { Centre: not 0 });

    private static Warning? Of(Parameter parameter, ParameterEstimate estimate, bool isAliased)
    {
        string name = parameter.Name;
        return estimate switch
        {
            { ProfileRegions: { } regions } => new(
                "several-regions",
                $"The likelihood has separate peaks, and the profile interval of {name} is in parts: "
                    + $"{Prose.List(regions.Select(region => region.Show()))}. Quote them all. The Wald and bootstrap intervals "
                    + "see only the highest peak."
            ),
            { AtBound: true } => new(
                "at-bound",
                $"The estimate of {name} is {parameter.Domain.Low.Plain()}, on its boundary, where the Hessian gives no "
                    + "interval. Quote its profile interval."
            ),
            { Profile: null } => new(
                Unconstrained.Code,
                isAliased
                    ? $"The data cannot constrain {name} on its own: the likelihood is flat along it, or it trades exactly "
                        + "against another parameter. Its posterior depends on the priors."
                    : $"The data cannot constrain {name}: its profile likelihood excludes no value. Its posterior depends on "
                        + "its prior."
            ),
            { Estimate: null } or { Profile.IsFinite: false } => new(
                Unconstrained.Code,
                $"The data constrain {name} on one side only: its profile interval is {estimate.Profile.Show()}. The other "
                    + "side of its posterior is set by its prior."
            ),
            _ when estimate.Wald?.Low < parameter.Domain.Low => new(
                "wald-outside-domain",
                $"The Wald interval of {name} reaches below {parameter.Domain.Low.Plain()}, so the likelihood is far from "
                    + "normal there. Quote its profile interval."
            ),
            _ => null,
        };
    }
}
