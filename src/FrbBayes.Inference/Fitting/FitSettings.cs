using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Fitting;

/// <summary>How a posterior is computed.</summary>
public sealed record FitSettings
{
    /// <summary>By default quadrature for up to three free parameters, and NUTS beyond.</summary>
    public PosteriorMethod Sampler { get; init; }

    /// <summary>The number of chains.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>Draws per chain: by default 5,000, or four times that for Metropolis.</summary>
    public int? Draws { get; init; }

    /// <summary>Adaptation steps per chain: by default 1,000, or 5,000 for Metropolis.</summary>
    public int? Warmup { get; init; }

    /// <summary>The acceptance rate that the step size is tuned to. Raise it against divergences.</summary>
    public double? TargetAcceptance { get; init; }

    /// <summary>How many threads work at once. Results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Fixes every random number.</summary>
    public long Seed { get; init; }

    /// <summary>The probability of every interval.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>
    /// Whether tempered particles look for mass that the search for modes has missed. Switch it off only among many refits of a
    /// model that has passed it.
    /// </summary>
    public bool CrossChecks { get; init; } = true;

    /// <summary>Told of each further share of the sampling as it is done, from any thread.</summary>
    public Action<double>? Advance { get; init; }

    /// <summary><see cref="Draws"/>, or its default.</summary>
    public int DrawsPerChain => Draws ?? (Sampler == PosteriorMethod.Metropolis ? 20_000 : 5000);

    /// <summary>How hard to look for modes. Only the tests set it, for their control.</summary>
    internal SearchOptions Search
    {
        get => field ?? (CrossChecks ? new SearchOptions() : SearchOptions.Refit);
        init;
    }

    internal void Validate()
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Chains);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(DrawsPerChain, nameof(Draws));
        ArgumentOutOfRangeException.ThrowIfNegative(Warmup ?? 0, nameof(Warmup));
        if (Level is not (> 0 and < 1) || TargetAcceptance is not (null or (> 0 and < 1)))
            throw new ArgumentException($"{nameof(Level)} and {nameof(TargetAcceptance)} must lie between 0 and 1.");
    }
}
