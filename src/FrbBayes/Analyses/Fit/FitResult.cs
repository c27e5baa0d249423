using System.Text.Json.Serialization;
using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>The result of <c>Analysis.Fit</c>.</summary>
public sealed class FitResult : AnalysisResult
{
    internal FitResult(Study study, IModel model, MaximumLikelihood maximum, MleSummary mle)
        : base("fit", study)
    {
        Model = model;
        Maximum = maximum;
        Mle = mle;
    }

    /// <summary>Each parameter's prior, as a prior file would state it.</summary>
    public IReadOnlyDictionary<string, string> Priors => Model.Parameters.DescribePriors();

    /// <summary>The parameters that were held, and their values. They appear nowhere else.</summary>
    public IReadOnlyDictionary<string, double> Fixed =>
        Model.Parameters.Reported.Except(Model.Parameters.Free).ByName(p => Model.Parameters.PriorOf(p).Support.Low);

    /// <summary>The maximum-likelihood fit.</summary>
    public MleSummary Mle { get; }

    /// <summary>The posterior; null if none was asked for.</summary>
    public PosteriorSummary? Posterior { get; internal init; }

    /// <summary>The rate above each of <see cref="AnalysisSettings.RatesAt"/>.</summary>
    public IReadOnlyList<RateEstimate> Rates { get; internal init; } = [];

    /// <summary>The limit on the rate when nothing was detected; null otherwise.</summary>
    public UpperLimit? UpperLimit => Derived.Find<UpperLimit>();

    /// <summary>A repeating source's activity cycle; null for a model without one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ActivityCycle? Cycle => Derived.Find<ActivityCycle>();

    /// <summary>For the population, each burst that has a DM and no redshift in use, in table order; null otherwise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<BurstRedshift>? Redshifts => Derived.Find<BurstRedshift[]>();

    internal IReadOnlyList<DerivedResult> Derived { get; init; } = [];

    internal MaximumLikelihood Maximum { get; }

    internal IBootstrap? Bootstrap { get; init; }

    internal IModel Model { get; }
}

/// <summary>The rate above a flux, per day.</summary>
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
