using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Common;

/// <summary>Hands a model to the engine, and passes on what the engine finds wrong.</summary>
internal static class Posteriors
{
    /// <summary>The posterior that an analysis reports.</summary>
    public static Posterior Of(IModel model, AnalysisSettings settings, Action<double>? advance = null) =>
        Checked(model, settings.ForEngine() with { Advance = advance });

    /// <summary>One of many refits. It searches for modes, but leaves the slower cross-check to the reported posterior.</summary>
    public static Posterior Refit(IModel model, AnalysisSettings settings) =>
        Checked(model, settings.ForEngine() with { CrossChecks = false });

    /// <summary>Summarises every free parameter, and warns of whatever is wrong with the posterior.</summary>
    /// <param name="study">Takes the warnings.</param>
    /// <param name="model">What was fitted.</param>
    /// <param name="posterior">Its posterior.</param>
    /// <param name="maximum">Its maximum-likelihood fit.</param>
    /// <param name="label">Starts each warning, where there are several models.</param>
    public static PosteriorReport Report(
        Study study,
        IModel model,
        Posterior posterior,
        MaximumLikelihood maximum,
        string label = ""
    )
    {
        PosteriorReport report = posterior.Report();
        Warning[] found =
        [
            .. PosteriorWarnings.Of(report),
            .. ShapeWarnings.Of(posterior),
            .. PriorWarnings.Of(model, maximum, posterior),
            .. model.DoubtsAt(posterior.Centre()),
        ];
        study.Warn(found.Select(warning => warning with { Message = label + warning.Message }));
        study.Warn(PriorWarnings.OfCovariates(maximum));
        return report;
    }

    /// <summary>The free parameters that the design of the observations, or the estimate, shows to be unconstrained.</summary>
    public static IEnumerable<Unconstrained> Unconstrained(IModel model, double[]? estimate)
    {
        IEnumerable<Unconstrained> found = model.Findings.Unconstrained(estimate);
        if (model.CountLaw.HasMultipliers && model.Groups.Count(group => group.IsTimed) < 2)
        {
            found = found.Concat(
                model.CountLaw.Parameters.Select(p => new Unconstrained(p, "fewer than two groups have a known time"))
            );
        }

        return found.Where(one => model.Parameters.IsFree(one.Parameter));
    }

    public static void WarnUnconstrained(Study study, IModel model, double[] estimate) =>
        study.Warn(Unconstrained(model, estimate).Select(found => found.Warning));

    private static Posterior Checked(IModel model, FitSettings settings)
    {
        IReadOnlyList<Parameter> free = model.Parameters.Free;
        if (settings.Sampler == PosteriorMethod.Exact && free.Count > Posterior.MostExactParameters)
        {
            throw new InputException(
                $"--sampler exact takes up to {Posterior.MostExactParameters} free parameters, and this model has "
                    + $"{Prose.List(free.Select(p => p.Name), 9)}. Fix some, or use --sampler nuts."
            );
        }

        settings = settings with { Draws = settings.Draws ?? (int)(model.ShareOfDefaultDraws * settings.DrawsPerChain) };
        SettingsRules.EnforceMemory(settings.Chains, settings.DrawsPerChain, free.Count);
        return new Posterior(model.Problem, settings);
    }
}
