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
