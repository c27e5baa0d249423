namespace FrbBayes;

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
