using FrbBayes.Fitting;
using FrbBayes.Model;

namespace FrbBayes;

/// <summary>The result of <see cref="Analysis.Fit"/>.</summary>
public sealed class FitResult : AnalysisResult
{
    private readonly Lazy<EuclideanFit?> euclidean;

    internal FitResult(Study study, RateModel model, MaximumLikelihood maximum, MleSummary mle)
        : base("fit", study) => (Model, Maximum, Mle, euclidean) = (model, maximum, mle, new(() => EuclideanFit.Of(study, model, maximum)));

    /// <summary>Each parameter's prior, as a prior file would state it.</summary>
    public IReadOnlyDictionary<string, string> Priors => Model.DescribePriors();

    /// <summary>The parameters that were held, and their values. They appear nowhere else.</summary>
    public IReadOnlyDictionary<string, double> Fixed =>
        Model.Reported.Except(Model.Free).ByName(p => Model.Priors[p.Index].Support.Low);

    /// <summary>The maximum-likelihood fit.</summary>
    public MleSummary Mle { get; }

    /// <summary>The posterior; null if none was asked for.</summary>
    public PosteriorSummary? Posterior { get; internal init; }

    /// <summary>The rate above each of <see cref="AnalysisSettings.RatesAt"/>.</summary>
    public IReadOnlyList<RateEstimate> Rates { get; internal init; } = [];

    /// <summary>The limit on a when nothing was detected; null otherwise.</summary>
    public UpperLimit? UpperLimit { get; internal init; }

    internal MaximumLikelihood Maximum { get; }

    internal Bootstrap? Bootstrap { get; init; }

    internal EuclideanFit? Euclidean => euclidean.Value;

    internal RateModel Model { get; }
}

/// <summary>The all-sky rate above a flux, per day.</summary>
public sealed class RateEstimate
{
    internal RateEstimate() { }

    /// <summary>The flux.</summary>
    public double Flux { get; internal init; }

    /// <summary>The maximum-likelihood rate.</summary>
    public double? Mle { get; internal init; }

    /// <summary>Its interval from the Hessian, symmetric in the logarithm.</summary>
    public Interval? Wald { get; internal init; }

    /// <summary>The posterior median, from the draws.</summary>
    public double? Median { get; internal init; }

    /// <summary>The equal-tailed posterior interval, from the draws.</summary>
    public Interval? Interval { get; internal init; }
}

/// <summary>One-sided limits on a, at the result's level.</summary>
public sealed class UpperLimit
{
    internal UpperLimit() { }

    /// <summary>The classical limit for a Poisson count of zero. It uses no prior.</summary>
    public double Poisson { get; internal init; }

    /// <summary>The index that the classical limit assumes.</summary>
    public double AssumedB { get; internal init; }

    /// <summary>The posterior's quantile.</summary>
    public double? Posterior { get; internal init; }

    /// <summary>Whether the posterior's limit is set by where the prior on a ends below.</summary>
    public bool DependsOnLowerBound { get; internal init; }
}
