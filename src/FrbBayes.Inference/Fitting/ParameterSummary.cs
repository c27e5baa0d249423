using System.Text.Json.Serialization;
using FrbBayes.Inference;

namespace FrbBayes;

/// <summary>
/// One parameter's marginal posterior. Under quadrature the diagnostics describe the draws, and the rest is exact.
/// </summary>
public sealed class ParameterSummary
{
    /// <summary>Chains have not mixed if R-hat is above this.</summary>
    public const double LargestRHat = 1.01;

    /// <summary>Nor if either effective size is below this.</summary>
    public const double FewestEffectiveDraws = 400;

    internal ParameterSummary() { }

    /// <summary>The mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard deviation.</summary>
    public double Sd { get; internal init; }

    /// <summary>The median.</summary>
    public double Median { get; internal init; }

    /// <summary>The equal-tailed interval.</summary>
    public Interval Interval { get; internal init; }

    /// <summary>The shortest interval.</summary>
    public Interval Hdi { get; internal init; }

    /// <summary>The effective number of draws in the bulk.</summary>
    public double? EssBulk { get; internal init; }

    /// <summary>The effective number in the tails.</summary>
    public double? EssTail { get; internal init; }

    /// <summary>Rank-normalised split R-hat.</summary>
    public double? RHat { get; internal init; }

    /// <summary>The Monte Carlo error of the draws' mean.</summary>
    public double? McseMean { get; internal init; }

    /// <summary>Whether R-hat and both effective sizes are good enough.</summary>
    [JsonIgnore]
    public bool HasMixed => RHat <= LargestRHat && EssBulk >= FewestEffectiveDraws && EssTail >= FewestEffectiveDraws;
}
