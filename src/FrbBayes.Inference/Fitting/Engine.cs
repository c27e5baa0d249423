using System.Diagnostics.CodeAnalysis;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Inference.Fitting;

/// <summary>Maximum likelihood and the posterior of one model, side by side.</summary>
/// <param name="Mle">The estimates, with their Wald and profile intervals.</param>
/// <param name="Posterior">The posterior with its diagnostics and the evidence; null if none was asked for.</param>
/// <param name="PriorConflicts">The parameters whose priors the data contradict.</param>
public sealed record ModelFit(MleSummary Mle, PosteriorReport? Posterior, IReadOnlyList<string> PriorConflicts)
{
    /// <summary>
    /// False if the likelihood went on rising as far as it was followed, as a hierarchical model's can. <see cref="Mle"/> then
    /// has no estimates. The posterior does not depend on it.
    /// </summary>
    public bool HasMaximum { get; init; } = true;
}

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
        Parameter[] parameters = ParametersOf(priors);
        double OfWorkingValues(double[] theta)
        {
            for (int i = 0; i < theta.Length; i++)
                theta[i] = parameters[i].Domain.Clamp(parameters[i].Natural(theta[i]));
            return logLikelihood(theta);
        }

        return Fit(new Problem(parameters, [.. priors.Select(named => named.Prior)], OfWorkingValues), settings);
    }

    /// <summary>The same for a log-likelihood that gives its gradient, which is quicker.</summary>
    public static ModelFit Fit(
        IReadOnlyList<(string Name, Prior Prior)> priors,
        ILogDensity logLikelihood,
        FitSettings? settings = null
    )
    {
        Parameter[] parameters = ParametersOf(priors);
        Prior[] ordered = [.. priors.Select(named => named.Prior)];
        return Fit(new Problem(parameters, ordered, new InWorkingValues(logLikelihood, parameters)), settings);
    }

    /// <summary>The same for parameters that are declared in full.</summary>
    public static ModelFit Fit(Problem problem, FitSettings? settings = null)
    {
        settings ??= new FitSettings();
        settings.Validate();
        Posterior? posterior = settings.Sampler == PosteriorMethod.None ? null : new Posterior(problem, settings);
        MaximumLikelihood maximum = posterior?.Maximise() ?? new MaximumLikelihood(problem, threads: settings.Threads);
        PosteriorReport? report = posterior?.Report();
        IReadOnlyList<Parameter> conflicts = posterior is null ? [] : PriorConflict.Find(maximum, posterior);
        return new ModelFit(
            maximum.Summarise(settings.Level, threads: settings.Threads),
            report,
            [.. conflicts.Select(p => p.Name)]
        )
        {
            HasMaximum = maximum.Converged,
        };
    }

    // A prior that is written in the logarithm asks for searches and Wald intervals in it.
    private static bool IsLogarithmic(Prior prior) => prior.PowerLawIndex == -1 || prior.Distribution is LogNormalDistribution;

    private static Parameter[] ParametersOf(IReadOnlyList<(string Name, Prior Prior)> priors) =>
        [
            .. priors.Select(named => new Parameter(named.Name, named.Name)
            {
                Domain = named.Prior.Support,
                IncludesLowerBound = true,
                IsLogarithmic = IsLogarithmic(named.Prior),
            }),
        ];

    private sealed class InWorkingValues(ILogDensity natural, Parameter[] parameters) : ILogDensity
    {
        public int Dimension => natural.Dimension;

        public int GradientCost => natural.GradientCost;

        public double LogDensityAt(ReadOnlySpan<double> point)
        {
            Span<double> values = stackalloc double[point.Length];
            for (int i = 0; i < values.Length; i++)
                values[i] = parameters[i].Natural(point[i]);
            return natural.LogDensityAt(values);
        }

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
