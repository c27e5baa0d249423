using System.CommandLine;
using System.Text.Json.Nodes;
using FrbBayes.Cli.Options;
using FrbBayes.Cli.Output;
using FrbBayes.Files;
using FrbBayes.Reporting.Pages;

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

    protected override AnalysisResult? Analyse(Invocation invocation, Subject subject)
    {
        (ParseResult parsed, Terminal terminal) = invocation;
        (Observations data, Alternative priors, AnalysisSettings settings) = subject;
        Alternative[] fitted = parsed.GetValue(alternatives) is { Length: > 0 } names
            ? Inputs.Alternatives(parsed, subject, names)
            : [priors];
        if (parsed.GetValue(sbc) && fitted.Length > 1)
            throw new InputException("--sbc tests one prior at a time. Give one alternative.");

        Shard? share = Share(parsed);
        settings = settings with
        {
            Truth = truth.Read(parsed),
            Replicates = parsed.GetValue(replicates) ?? settings.Replicates,
            SimulatedFluxError = Inputs.Data.FluxError(parsed),
        };
        bool ranks = parsed.GetValue(sbc);
        if (parsed.GetValue(Out) is not { } folder)
        {
            return terminal.WithProgress<AnalysisResult>("Calibrating", progress =>
                ranks
                    ? Analysis.CalibrateRanks(data, fitted[0].Priors, settings with { Progress = progress })
                    : Analysis.Calibrate(data, fitted, settings with { Progress = progress })
            );
        }

        using var saved = new SavedCalibration(folder, data, fitted, settings, ranks);
        int[] wanted =
        [
            .. Enumerable.Range(0, settings.Replicates).Where(index => share is null || index % share.Count == share.Index),
        ];
        int alreadySaved = wanted.Count(saved.Has);
        if (alreadySaved > 0)
            terminal.Note($"Resuming: {alreadySaved} of {wanted.Length} replicates are already in {folder}.");
        if (share is null)
            return terminal.WithProgress("Calibrating", saved.Finish);

        terminal.WithProgress("Calibrating", progress => saved.Compute(wanted, progress));
        JsonObject Fields() =>
            new()
            {
                ["seed"] = saved.Seed,
                ["shard"] = share.Index,
                ["shards"] = share.Count,
                ["computed"] = wanted.Length - alreadySaved,
                ["already_saved"] = alreadySaved,
            };
        string sentence =
            $"Shard {share.Index}/{share.Count} has its {Prose.Count(wanted.Length, "replicate")}. Run the same command without "
            + "--shard to report.";
        Print(invocation, () => Terminal.Json(Fields()), () => new Page(sentence, [], []));
        return null;
    }

    private Shard? Share(ParseResult parsed)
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
            ? new Shard(index, count)
            : throw new InputException($"--shard is {text.Quoted()}. Write I/N with I from 0 to N − 1, such as 0/8.");
    }

    private sealed record Shard(int Index, int Count);
}
