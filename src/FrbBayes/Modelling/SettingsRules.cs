namespace FrbBayes.Modelling;

/// <summary>The ranges of the settings. Messages use the command line's names.</summary>
internal static class SettingsRules
{
    public const int MostDraws = 200_000_000;
    public const int MostBootstrapDraws = 10_000_000;
    public const int MostReplicates = 1_000_000;
    public const int MostChains = 1000;

    public static void Enforce(AnalysisSettings settings)
    {
        var problems = new Problems();
        Between("--chains", settings.Chains, 1, MostChains);
        Between("--draws", settings.Draws, 1, MostDraws);
        Between("--warmup", settings.Warmup, 0, MostDraws);
        Between("--threads", settings.Threads, 1, 4096);
        Between("--bootstrap", settings.BootstrapDraws, 0, MostBootstrapDraws);
        Between("--replicates", settings.Replicates, 1, MostReplicates);
        Between("--detections", settings.Detections, 1, 1_000_000);
        Fraction("--level", settings.Level);
        Fraction("--target-accept", settings.TargetAcceptance);
        Fraction("--probability", settings.DetectionProbability);
        foreach (
            (string name, double flux) in settings.RatesAt.Select(flux => ("--rate-at", flux)).Append(("--pivot", settings.Pivot))
        )
        {
            if (!(flux is > 1e-30 and < 1e30))
                problems.Add($"{name} is {flux.Plain()}. Give a positive flux, in the unit of the data.");
        }

        if (!(settings.SimulatedFluxError is >= 0 and <= Ranges.LargestFluxError))
            problems.Add($"--flux-error is {settings.SimulatedFluxError.Plain()}. Give a fraction, such as 0.3 for 30%.");
        problems.ThrowIfAny();

        void Between(string name, int? value, long least, long most)
        {
            if (value < least || value > most)
                problems.Add($"{name} is {value}. Give a whole number from {least} to {most.Grouped()}.");
        }

        void Fraction(string name, double? value)
        {
            if (value is { } given and not (> 0 and < 1))
                problems.Add($"{name} is {given.Plain()}. Give a probability between 0 and 1, such as 0.9.");
        }
    }

    /// <summary>Refuses a run that would not fit in memory, before it starts.</summary>
    public static void EnforceMemory(int chains, int draws, int parameters)
    {
        long total = (long)chains * draws;
        long bytesPerDraw = 24 + 64L * Math.Max(parameters, 1);
        long most =
            total < 1_000_000 ? total : Math.Min(MostDraws, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / bytesPerDraw);
        if (total > most)
        {
            throw new InputException(
                $"{total.Grouped()} draws are more than the {most.Grouped()} that fit in memory here. Lower --draws or --chains."
            );
        }
    }
}
