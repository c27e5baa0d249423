using FrbBayes.Model;

namespace FrbBayes.Fitting;

/// <summary>Says why an estimate or an interval is missing, or should not be taken at face value.</summary>
internal static class EstimateWarnings
{
    public static IEnumerable<Warning> Of(RateModel model, MaximumLikelihood fit, MleSummary summary, Dataset data)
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

        ILookup<Parameter, Warning> explained = DataWarnings
            .OfTerms(model, data.Surveys, data.BurstCount > 0 ? fit.Theta : null)
            .ToLookup(pair => pair.Parameter, pair => pair.Warning);
        foreach (Parameter parameter in model.Free.Where(parameter => parameter != fit.Problem.Vanishing && !Overflows(fit, parameter)))
        {
            ParameterEstimate estimate = summary.Parameters[parameter.Name];
            if (
                (
                    explained[parameter].FirstOrDefault()
                    ?? (data.BurstCount > 0 ? Of(parameter, estimate, fit.IsAliased(parameter)) : null)
                ) is
                { } warning
            )
            {
                yield return warning;
            }
        }
    }

    // That has its own warning, with the cure.
    private static bool Overflows(MaximumLikelihood fit, Parameter parameter) =>
        parameter.IsLogarithmic && Math.Abs(fit.Theta[parameter.Index]) + 2 * (fit.StandardError(parameter) ?? 0) > 700
        && fit.Problem.Free.Any(other => other.Slope is { Centre: not 0 });

    private static Warning? Of(Parameter parameter, ParameterEstimate estimate, bool isAliased)
    {
        string name = parameter.Name;
        return estimate switch
        {
            { ProfileRegions: { } regions } => new(
                "several-regions",
                $"The likelihood has separate peaks, and the profile interval of {name} is in parts: "
                    + $"{Prose.List(regions.Select(region => region.Show()))}. Quote them all. The Wald and bootstrap intervals see only "
                    + "the highest peak."
            ),
            { AtBound: true } => new(
                "at-bound",
                $"The estimate of {name} is {parameter.Domain.Low.Plain()}, on its boundary, where the Hessian gives no "
                    + "interval. Quote its profile interval."
            ),
            { Profile: null } => new(
                DataWarnings.Unconstrained,
                isAliased
                    ? $"The data cannot constrain {name} on its own: the likelihood is flat along it, or it trades exactly "
                        + "against another parameter. Its posterior depends on the priors."
                    : $"The data cannot constrain {name}: its profile likelihood excludes no value. Its posterior depends on "
                        + "its prior."
            ),
            { Estimate: null } or { Profile.IsFinite: false } => new(
                DataWarnings.Unconstrained,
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
