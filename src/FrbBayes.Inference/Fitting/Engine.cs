using System.Diagnostics.CodeAnalysis;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Inference.Fitting;

/// <summary>Maximum likelihood and the posterior of one model, side by side.</summary>
/// <param name="Mle">The estimates, with their Wald and profile intervals.</param>
/// <param name="Posterior">The posterior with its diagnostics and the evidence; null if none was asked for.</param>
/// <param name="PriorConflicts">The parameters whose priors the data contradict.</param>
public sealed record ModelFit(MleSummary Mle, PosteriorReport? Posterior, IReadOnlyList<string> PriorConflicts);

/// <summary>Fits any model in one call.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their required parameters.")]
public static class Engine
{
    /// <summary>Fits a model from its log-likelihood alone.</summary>
    /// <param name="priors">Each parameter's name and prior. Maximum likelihood searches within the priors' bounds.</param>
    /// <param name="logLikelihood">A smooth function of the parameters, in that order. Several threads call it at once.</param>
    /// <param name="settings">The defaults, if null.</param>
    public static ModelFit Fit(
        IReadOnlyList<(string Name, Prior Prior)> priors,
        Func<double[], double> logLikelihood,
        FitSettings? settings = null
    )
    {
        // A first, rough gradient finds the peak, whose width then sets the steps of a precise one.
        Prior[] ordered = [.. priors.Select(named => named.Prior)];
        var rough = new DifferencedDensity(logLikelihood, ordered);
        double[] peak = new MaximumLikelihood(ProblemOf(priors, rough)).Theta;
        double[] values = [.. peak.Select((working, i) => IsLogarithmic(ordered[i]) ? Math.Exp(working) : working)];
        return Fit(priors, rough.SuitedTo(values), settings);
    }

    /// <summary>The same for a log-likelihood that gives its gradient, which is quicker.</summary>
    public static ModelFit Fit(
        IReadOnlyList<(string Name, Prior Prior)> priors,
        ILogDensity logLikelihood,
        FitSettings? settings = null
    ) => Fit(ProblemOf(priors, logLikelihood), settings);

    /// <summary>The same for parameters that are declared in full.</summary>
    public static ModelFit Fit(Problem problem, FitSettings? settings = null)
    {
        settings ??= new FitSettings();
        settings.Validate();
        Posterior? posterior = settings.Sampler == PosteriorMethod.None ? null : new Posterior(problem, settings);
        var maximum = new MaximumLikelihood(problem, posterior?.Peaks, settings.Threads);
        PosteriorReport? report = posterior?.Report();
        IReadOnlyList<Parameter> conflicts = posterior is null ? [] : PriorConflict.Find(maximum, posterior);
        return new ModelFit(
            maximum.Summarise(settings.Level, threads: settings.Threads),
            report,
            [.. conflicts.Select(p => p.Name)]
        );
    }

    // A prior that is written in the logarithm asks for searches and Wald intervals in it.
    private static bool IsLogarithmic(Prior prior) => prior.PowerLawIndex == -1 || prior.Distribution is LogNormalDistribution;

    private static Problem ProblemOf(IReadOnlyList<(string Name, Prior Prior)> priors, ILogDensity logLikelihood)
    {
        Parameter[] parameters =
        [
            .. priors.Select(named => new Parameter(named.Name, named.Name)
            {
                Domain = named.Prior.Support,
                IncludesLowerBound = true,
                IsLogarithmic = IsLogarithmic(named.Prior),
            }),
        ];
        return new Problem(parameters, [.. priors.Select(named => named.Prior)], new OfWorkingValues(logLikelihood, parameters));
    }

    private sealed class OfWorkingValues(ILogDensity natural, Parameter[] parameters) : ILogDensity
    {
        public int Dimension => natural.Dimension;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            Span<double> values = stackalloc double[point.Length];
            for (int i = 0; i < values.Length; i++)
                values[i] = parameters[i].Natural(point[i]);
            double logLikelihood = natural.Evaluate(values, gradient);
            for (int i = 0; i < values.Length; i++)
                gradient[i] *= parameters[i].IsLogarithmic ? values[i] : 1;
            return logLikelihood;
        }
    }
}
