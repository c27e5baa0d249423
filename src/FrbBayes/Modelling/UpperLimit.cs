namespace FrbBayes;

/// <summary>One-sided limits on the rate, at the result's level.</summary>
public sealed class UpperLimit
{
    internal UpperLimit() { }

    /// <summary>The classical limit for a Poisson count of zero. It uses no prior.</summary>
    public double Poisson { get; internal init; }

    /// <summary>The index that the classical limit assumes.</summary>
    public double AssumedB { get; internal init; }

    /// <summary>The posterior's quantile.</summary>
    public double? Posterior { get; internal set; }

    /// <summary>Whether the posterior's limit is set by where the prior on the rate ends below.</summary>
    public bool DependsOnLowerBound { get; internal set; }

    /// <summary>What the classical limit assumes, to follow "for".</summary>
    internal string Assumptions { get; init; } = "";
}
