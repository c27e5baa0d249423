using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>The options of an analysis. Each analysis reads those that concern it.</summary>
public sealed record AnalysisSettings
{
    /// <summary>How the posterior is computed.</summary>
    public PosteriorMethod Sampler { get; init; }

    /// <summary>The number of chains.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>
    /// Draws per chain: by default 5,000, four times that for Metropolis, and a fifth as many in a calibration.
    /// </summary>
    public int? Draws { get; init; }

    /// <summary>Adaptation steps per chain: by default 1,000, or 5,000 for Metropolis.</summary>
    public int? Warmup { get; init; }

    /// <summary>The acceptance rate that the step size is tuned to. Raise it against divergences.</summary>
    public double? TargetAcceptance { get; init; }

    /// <summary>How many threads work at once. Results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Fixes every random number. Without it one is chosen, and reported in the result.</summary>
    public long? Seed { get; init; }

    /// <summary>The probability of every interval.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Draws of the parametric bootstrap: by default 20,000, or 2,000 in a calibration. Zero for none.</summary>
    public int? BootstrapDraws { get; init; }

    /// <summary>The flux at which the rate a is quoted.</summary>
    public double Pivot { get; init; } = 1;

    /// <summary>Further fluxes at which a fit reports the rate.</summary>
    public IReadOnlyList<double> RatesAt { get; init; } = [];

    /// <summary>For a plan: the number of bursts wanted.</summary>
    public int Detections { get; init; } = 1;

    /// <summary>For a plan: how sure one wants to be of that many.</summary>
    public double DetectionProbability { get; init; } = 0.9;

    /// <summary>
    /// For a simulation: true values by name, which may switch on further terms. The rest are the maximum-likelihood fit.
    /// </summary>
    public IReadOnlyDictionary<string, double> Truth { get; init; } = new Dictionary<string, double>();

    /// <summary>For a simulation: the log-normal error of each flux.</summary>
    public double SimulatedFluxError { get; init; }

    /// <summary>For a calibration: the number of simulated data sets.</summary>
    public int Replicates { get; init; } = 1000;

    /// <summary>Whether the result reports how long sampling took, which differs from run to run.</summary>
    public bool RecordTiming { get; init; }

    /// <summary>Told the share of the work that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>
    /// Throws an <see cref="InputException"/> that lists every option that is out of range. Each analysis does so itself.
    /// </summary>
    public void Validate() => SettingsRules.Enforce(this);

    internal FitSettings ForEngine() =>
        new()
        {
            Sampler = Sampler,
            Chains = Chains,
            Draws = Draws,
            Warmup = Warmup,
            TargetAcceptance = TargetAcceptance,
            Threads = Threads,
            Seed = Seed ?? 0,
            Level = Level,
        };
}
