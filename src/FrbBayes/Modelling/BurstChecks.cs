namespace FrbBayes;

/// <summary>A Kolmogorov–Smirnov test of the fluxes against the fitted survival function.</summary>
public sealed class FluxTest
{
    internal FluxTest() { }

    /// <summary>The bursts tested.</summary>
    public int Bursts { get; internal init; }

    /// <summary>The largest gap between the empirical and the fitted function.</summary>
    public double Statistic { get; internal init; }

    /// <summary>Conservative, since the function was fitted to the same fluxes.</summary>
    public double PValue { get; internal init; }
}

/// <summary>
/// A Kolmogorov–Smirnov test of a repeating source's waits, rescaled so that the fitted model makes them uniform.
/// </summary>
public sealed class WaitTest
{
    internal WaitTest() { }

    /// <summary>The waits tested: one for each burst.</summary>
    public int Waits { get; internal init; }

    /// <summary>The largest gap between their distribution function and the uniform one.</summary>
    public double Statistic { get; internal init; }

    /// <summary>Conservative, since the model was fitted to the same waits.</summary>
    public double PValue { get; internal init; }
}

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

/// <summary>A model's own checks of its bursts.</summary>
internal sealed record BurstChecks
{
    public IReadOnlyList<BurstInfluence> InfluentialBursts { get; init; } = [];

    /// <summary>What the most influential burst does, in plain sentences.</summary>
    public IReadOnlyList<string> Influences { get; init; } = [];
}
