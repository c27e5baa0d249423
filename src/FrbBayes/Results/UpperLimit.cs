using System.Text.Json.Serialization;

namespace FrbBayes;

/// <summary>The classical limit on a repeating source's rate if its waits are Weibull.</summary>
public sealed class ClusteredLimit
{
    internal ClusteredLimit(double shape, double limit)
    {
        Shape = shape;
        Limit = limit;
    }

    /// <summary>The shape assumed.</summary>
    public double Shape { get; }

    /// <summary>The limit.</summary>
    public double Limit { get; }
}

/// <summary>One-sided limits on the rate, at the result's level.</summary>
public sealed class UpperLimit
{
    internal UpperLimit() { }

    /// <summary>The classical limit for a Poisson count of zero. It uses no prior.</summary>
    public double Poisson { get; internal init; }

    /// <summary>The index that the classical limit assumes; NaN for a model without one.</summary>
    public double AssumedB { get; internal init; }

    /// <summary>For a repeating source, how clustering weakens the classical limit; null for surveys.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ClusteredLimit>? Clustered { get; internal init; }

    /// <summary>The posterior's quantile.</summary>
    public double? Posterior { get; internal set; }

    /// <summary>Whether the posterior's limit is set by where the prior on the rate ends below.</summary>
    public bool DependsOnLowerBound { get; internal set; }

    /// <summary>What the classical limit assumes, to follow "for".</summary>
    internal string Assumptions { get; init; } = "";
}
