namespace FrbBayes.Inference.Samplers;

/// <summary>How long and how a sampler runs.</summary>
public sealed record SamplerSettings
{
    /// <summary>The number of chains.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>Draws kept from each chain.</summary>
    public int Draws { get; init; } = 5000;

    /// <summary>Adaptation steps before them. By default 1,000, or 5,000 for Metropolis.</summary>
    public int? Warmup { get; init; }

    /// <summary>
    /// The acceptance rate that the step size is tuned to. By default each sampler's own, and 0.99 in a second run if that one
    /// diverges.
    /// </summary>
    public double? TargetAcceptance { get; init; }

    /// <summary>How many chains run at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Fixes every random number.</summary>
    public long Seed { get; init; }

    /// <summary>Where the search for the modes begins; the origin by default. Chains start dispersed about the modes.</summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>Told of steps as they finish, as a share of the whole run, from any thread.</summary>
    internal Action<double>? Advance { get; init; }

    /// <summary>Whether a first, frugal run must do. It gives medians and an evidence, if not the far tails.</summary>
    internal bool IsHurried { get; init; }
}
