using System.CommandLine;

namespace FrbBayes.Cli.Options;

/// <summary>How the posterior and the intervals are computed.</summary>
internal sealed class RunOptions
{
    private readonly Option<string?> sampler;
    private readonly Option<int?> chains = Flag.Number<int>("--chains", "N", "The number of chains (4).");
    private readonly Option<int?> draws = Flag.Number<int>(
        "--draws",
        "N",
        "Draws per chain (5000; 20000 for metropolis; a fifth as many in calibrate)."
    );
    private readonly Option<int?> warmup = Flag.Number<int>(
        "--warmup",
        "N",
        "Adaptation steps per chain (1000; 5000 for metropolis)."
    );
    private readonly Option<double?> targetAccept = Flag.Number<double>(
        "--target-accept",
        "P",
        "The acceptance rate to tune to. Raise it against divergences."
    );
    private readonly Option<int?> threads = Flag.Number<int>(
        "--threads",
        "N",
        "Threads to use (all cores). Results do not depend on it."
    );
    private readonly Option<long?> seed = Flag.Number<long>(
        "--seed",
        "N",
        "Fixes every random number. Without it one is chosen and reported."
    );
    private readonly Option<double?> level = Flag.Number<double>("--level", "P", "The probability of every interval (0.95).");
    private readonly Option<int?> bootstrap = Flag.Number<int>("--bootstrap", "N", "Bootstrap draws (20000; 2000 in calibrate).");
    private readonly Option<string?> pivot = Flag.Text("--pivot", "S", "The flux at which the rate a is quoted (1).");
    private readonly Option<bool> timing = Flag.Switch("--timing", "Add timing.sampling_s to the JSON.");

    /// <summary>
    /// A command that samples nothing still accepts these, so that one set of options serves a script, but does not list them.
    /// </summary>
    public RunOptions(GroupedCommand command, string? defaultSampler)
    {
        sampler = Flag.Choice(
            "--sampler",
            $"How to compute the posterior ({defaultSampler}).",
            "nuts",
            "hmc",
            "metropolis",
            "exact",
            "none"
        );
        Option[] sampling = [sampler, chains, draws, warmup, targetAccept, threads, level, bootstrap, timing];
        Array.ForEach(sampling, option => option.Hidden = defaultSampler is null);
        command.Add(Heading.Model, pivot);
        command.Add(Heading.Computing, sampler, chains, draws, warmup, targetAccept, bootstrap, seed, threads);
        command.Add(Heading.Output, level, timing);
    }

    /// <summary>A saved fit supplies the pivot that its priors refer to, its level and its seed.</summary>
    public AnalysisSettings Read(ParseResult parsed, Observations? data, AnalysisSettings? fitted)
    {
        AnalysisSettings defaults = fitted is null ? new() : new() { Pivot = fitted.Pivot, Level = fitted.Level };
        return new AnalysisSettings
        {
            Sampler = parsed.GetValue(sampler) is { } name
                ? Enum.Parse<PosteriorMethod>(name, ignoreCase: true)
                : defaults.Sampler,
            Chains = parsed.GetValue(chains) ?? defaults.Chains,
            Draws = parsed.GetValue(draws),
            Warmup = parsed.GetValue(warmup),
            TargetAcceptance = parsed.GetValue(targetAccept),
            Threads = parsed.GetValue(threads) ?? defaults.Threads,
            Seed = parsed.GetValue(seed) ?? fitted?.Seed,
            Level = parsed.GetValue(level) ?? defaults.Level,
            BootstrapDraws = parsed.GetValue(bootstrap),
            Pivot = parsed.GetValue(pivot) is { } flux ? Flag.ToFlux(pivot, flux, data) : defaults.Pivot,
            RecordTiming = parsed.GetValue(timing),
        };
    }
}
