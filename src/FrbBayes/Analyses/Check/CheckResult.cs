using System.Text.Json.Serialization;
using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>The result of <c>Analysis.Check</c>.</summary>
public sealed class CheckResult : AnalysisResult
{
    internal CheckResult(Study study, IModel model, PosteriorReport report)
        : base("check", study)
    {
        Model = model;
        Source = report.Source;
        Parameters = report.Parameters;
    }

    /// <summary>Each parameter's prior, as a prior file would state it.</summary>
    public IReadOnlyDictionary<string, string> Priors => Model.Parameters.DescribePriors();

    /// <summary>The posterior with every group.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters { get; }

    /// <summary>The groups, in table order.</summary>
    public IReadOnlyList<GroupCheck> Groups { get; internal init; } = [];

    /// <summary>The fluxes against the fitted survival function; null without any.</summary>
    public FluxTest? FluxTest => Derived.Find<FluxTest>();

    /// <summary>A repeating source's waits against the fitted model; null for surveys, or without bursts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WaitTest? WaitTest => Derived.Find<WaitTest>();

    /// <summary>The DMs against the population's model; null for another model, or without any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DmTest? DmTest => Derived.Find<DmTest>();

    /// <summary>The redshifts, given the DMs, likewise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RedshiftTest? RedshiftTest => Derived.Find<RedshiftTest>();

    /// <summary>The bursts whose removal moves the maximum-likelihood fit most, strongest first.</summary>
    public IReadOnlyList<BurstInfluence> InfluentialBursts => Derived.Find<BurstInfluence[]>() ?? [];

    /// <summary>The outliers and what drives the result, in plain sentences.</summary>
    public IReadOnlyList<string> Findings { get; internal init; } = [];

    /// <summary>The records of the model's tests, and its other results.</summary>
    internal IReadOnlyList<DerivedResult> Derived { get; init; } = [];

    internal IModel Model { get; }

    internal Posterior Source { get; }
}

/// <summary>How one group fits, and how much it matters. Counts are of its rows with a known time.</summary>
public sealed class GroupCheck
{
    internal GroupCheck() { }

    /// <summary>The group.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its bursts; all of them, if it has no known time.</summary>
    public int Observed { get; internal init; }

    /// <summary>The posterior mean of its expected count; null without a known time.</summary>
    public double? Expected { get; internal init; }

    /// <summary>The posterior median of the same, which a heavy tail does not inflate.</summary>
    public double? MedianExpected { get; internal init; }

    /// <summary>The posterior predictive interval of its count. Under overdispersion the group draws a new multiplier.</summary>
    public Interval? Predicted { get; internal init; }

    /// <summary>The two-sided posterior predictive p-value: twice the smaller tail, each including the observed count.</summary>
    public double? PValue { get; internal init; }

    /// <summary>ln evidence with the group, less that without it.</summary>
    public double? ElpdLoo { get; internal init; }

    /// <summary>The posterior medians without it; null if that posterior is improper.</summary>
    public IReadOnlyDictionary<string, double>? Without { get; internal init; }

    /// <summary>"refit", or "reweighted" where that was checked to be safe.</summary>
    public string Method { get; internal init; } = "";
}
