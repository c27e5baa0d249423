using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Common;

/// <summary>Names the options that were given and can have no effect. They are not refused, so one set serves a script.</summary>
internal static class UnusedOptions
{
    private static readonly AnalysisSettings Defaults = new();

    /// <summary>For an analysis that computes these models' posteriors as the settings say.</summary>
    public static IEnumerable<Warning> OfSampler(AnalysisSettings settings, params IEnumerable<IModel> models)
    {
        if (settings.Sampler == PosteriorMethod.None)
            return Note([.. OfDraws(settings), .. OfTuning(settings)], "--sampler none computes no posterior");

        bool IsExact(IModel model) =>
            settings.Sampler is PosteriorMethod.Exact or PosteriorMethod.Automatic
            && model.Parameters.Free.Count <= Posterior.MostExactParameters;
        return models.All(IsExact)
            ? Note([.. OfTuning(settings)], "the posterior is computed by quadrature, which needs no tuning")
            : [];
    }

    /// <summary>For an analysis that has no bootstrap.</summary>
    public static IEnumerable<Warning> OfBootstrap(AnalysisSettings settings, string command) =>
        Note(settings.BootstrapDraws > 0 ? ["--bootstrap"] : [], $"{command} has no bootstrap");

    /// <summary>For a simulation.</summary>
    public static IEnumerable<Warning> OfSimulation(AnalysisSettings settings)
    {
        List<string> given = [.. OfDraws(settings), .. OfTuning(settings)];
        if (settings.Sampler is not (PosteriorMethod.Automatic or PosteriorMethod.None))
            given.Add("--sampler");
        if (settings.BootstrapDraws > 0)
            given.Add("--bootstrap");
        if (settings.Level != Defaults.Level)
            given.Add("--level");
        return Note(given, "simulate computes no posterior and no interval");
    }

    private static IEnumerable<string> OfDraws(AnalysisSettings settings)
    {
        if (settings.Chains != Defaults.Chains)
            yield return "--chains";
        if (settings.Draws is not null)
            yield return "--draws";
    }

    private static IEnumerable<string> OfTuning(AnalysisSettings settings)
    {
        if (settings.Warmup is not null)
            yield return "--warmup";
        if (settings.TargetAcceptance is not null)
            yield return "--target-accept";
    }

    private static IEnumerable<Warning> Note(List<string> options, string reason) =>
        options.Count == 0 ? [] : [new("unused-option", $"{Prose.List(options, options.Count)} had no effect: {reason}.")];
}
