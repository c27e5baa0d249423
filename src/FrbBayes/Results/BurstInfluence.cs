namespace FrbBayes;

/// <summary>What removing one burst does to the maximum-likelihood fit.</summary>
public sealed class BurstInfluence
{
    internal BurstInfluence() { }

    /// <summary>Its survey.</summary>
    public string Survey { get; internal init; } = "";

    /// <summary>Its name, if it has one.</summary>
    public string? Name { get; internal init; }

    /// <summary>Its recorded flux.</summary>
    public double Flux { get; internal init; }

    /// <summary>The parameter that moves most.</summary>
    public string Parameter { get; internal init; } = "";

    /// <summary>How far, in standard errors.</summary>
    public double Shift { get; internal init; }

    /// <summary>That parameter's estimate without the burst.</summary>
    public double EstimateWithout { get; internal init; }
}
