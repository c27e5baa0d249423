using System.CommandLine;
using FrbBayes.Calibration;
using FrbBayes.Cli.Options;
using FrbBayes.Cli.Output;
using FrbBayes.Files.Results;

namespace FrbBayes.Cli.Commands;

internal sealed class CalibrateCommand : AnalysisCommand
{
    private readonly Argument<string[]> alternatives;
    private readonly TruthOption truth;
    private readonly Option<int?> replicates;
    private readonly Option<bool> sbc;
    private readonly Option<string?> shard;

    public CalibrateCommand()
        : base(
            "calibrate",
            "How often each kind of interval covers the truth. With --out, a run resumes where it stopped.",
            ExactOrNuts,
            "calibrate lawrence2017 --replicates 10000",
            "calibrate lawrence2017 default jeffreys overdispersed --truth scatter=0.9 --out results/coverage",
            "calibrate lawrence2017 --sbc --sampler nuts --prior \"a = LogUniform(100, 3000)\" --prior \"b = Uniform(0.5, 2.5)\""
        )
    {
        alternatives = With(PriorOptions.AlternativesArgument("Each is fitted to the same replicates."));
        truth = new TruthOption(this);
        replicates = With(Flag.Number<int>("--replicates", "N", "The number of simulated data sets (1000)."));
        sbc = With(Flag.Switch("--sbc", "Simulation-based calibration: draw each truth from the prior, and test its ranks."));
        shard = With(
            Flag.Text("--shard", "I/N", "Compute only share I of N, counting from 0, into --out. Run again without it to report.")
        );
    }

    protected override AnalysisResult? Analyse(
        Invocation invocation,
        Dataset data,
        Alternative priors,
        AnalysisSettings settings
    ) => Timing.Measure(() => Calibrate(invocation, data, priors, settings));

    private AnalysisResult? Calibrate(Invocation invocation, Dataset data, Alternative priors, AnalysisSettings settings)
    {
        (ParseResult parsed, Terminal terminal) = invocation;
        Alternative[] fitted = parsed.GetValue(alternatives) is { Length: > 0 } names ? Priors.Read(parsed, names) : [priors];
        if (parsed.GetValue(sbc) && fitted.Length > 1)
            throw new InputException("--sbc tests one prior at a time. Give one alternative.");

        (int Index, int Count)? share = Share(parsed);
        settings = settings with
        {
            Truth = truth.Read(parsed),
            Replicates = parsed.GetValue(replicates) ?? settings.Replicates,
            SimulatedFluxError = Data.FluxError(parsed),
        };
        Experiment Prepare(AnalysisSettings chosen) =>
            parsed.GetValue(sbc)
                ? new RankExperiment(new Study(data, chosen), fitted[0].Priors)
                : new CoverageExperiment(new Study(data, chosen), fitted);
        if (parsed.GetValue(Out) is not { } folder)
            return terminal.WithProgress("Calibrating", progress => Prepare(settings with { Progress = progress }).RunAll());

        using var saved = new SavedRun(folder, Prepare(settings), seedWasGiven: settings.Seed is not null);
        int[] wanted =
        [
            .. Enumerable.Range(0, settings.Replicates).Where(index => share is not { } own || index % own.Count == own.Index),
        ];
        Dictionary<int, Replicate> done = saved.Load();
        int[] missing = [.. wanted.Where(index => !done.ContainsKey(index))];
        if (missing.Length < wanted.Length)
            terminal.Note($"Resuming: {wanted.Length - missing.Length} of {wanted.Length} replicates are already in {folder}.");

        Experiment experiment = terminal.WithProgress("Calibrating", progress =>
        {
            Experiment running = Prepare(settings with { Seed = saved.Seed, Progress = progress });
            foreach (Replicate replicate in running.Compute(missing, saved.Save))
                done[replicate.Index] = replicate;
            return running;
        });

        if (share is { } part)
        {
            terminal.Out.Write(
                parsed.GetValue(Json)
                    ? ResultJson.Write(
                        new ShardResult(1, saved.Seed, part.Index, part.Count, missing.Length, wanted.Length - missing.Length, [])
                    )
                    : $"Shard {part.Index}/{part.Count} has its {Prose.Count(wanted.Length, "replicate")}. Run the same "
                        + "command without --shard to report.\n"
            );
            return null;
        }

        Replicate[] all = Array.ConvertAll(wanted, index => done[index]);
        saved.Merge(all);
        return experiment.Report(all);
    }

    private (int Index, int Count)? Share(ParseResult parsed)
    {
        if (parsed.GetValue(shard) is not { } text)
            return null;
        if (parsed.GetValue(Out) is null)
            throw new InputException("--shard saves its replicates in a folder that all shards share. Give it with --out.");
        return
            text.Split('/') is [var first, var second]
            && int.TryParse(first, out int index)
            && int.TryParse(second, out int count)
            && index >= 0
            && index < count
            ? (index, count)
            : throw new InputException($"--shard is {text.Quoted()}. Write I/N with I from 0 to N − 1, such as 0/8.");
    }
}
