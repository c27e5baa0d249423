using System.CommandLine;
using System.Runtime.CompilerServices;
using FrbBayes.Cli.Options;
using FrbBayes.Cli.Output;
using FrbBayes.Files;
using FrbBayes.Reporting;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Cli.Commands;

/// <summary>What the analyses share: data, priors and settings in; a result printed and saved.</summary>
internal abstract class AnalysisCommand : Subcommand
{
    protected const string ExactOrNuts = "exact up to three free parameters, else nuts";
    private readonly RunOptions run;

    protected AnalysisCommand(string name, string description, string? defaultSampler, params string[] examples)
        : base(name, description, examples)
    {
        Out = With(
            Flag.Text(
                "--out",
                "DIR",
                defaultSampler is null ? "The data folder to write." : "Write the results, figures and a report into this folder."
            )
        );
        Data = new DataOptions(this, isOptional: name == "fit");
        Priors = new PriorOptions(this);
        run = new RunOptions(this, defaultSampler);
    }

    protected DataOptions Data { get; }

    protected PriorOptions Priors { get; }

    protected Option<string?> Out { get; }

    public sealed override void Run(Invocation invocation)
    {
        (ParseResult parsed, Terminal terminal) = invocation;
        var problems = new Problems();
        string? folder = parsed.GetValue(Out);
        if (folder is not null)
            problems.Check(() => ResultFiles.CheckFolder(folder, Name));
        Observations? data = problems.Attempt(() => terminal.WithProgress("Reading", _ => Data.Read(parsed)));
        Alternative? priors = problems.Attempt(() => Priors.Read(parsed));
        AnalysisSettings settings = run.Read(parsed);
        problems.Check(settings.Validate);
        problems.ThrowIfAny();

        if (Analyse(invocation, data!, priors!, settings) is not { } result)
            return;
        if (folder is not null)
            ResultFiles.WarnOfOmissions(result);

        // Printed first, so that a full disk does not cost the answer.
        if (parsed.GetValue(Json))
            terminal.Out.Write(ResultFiles.ToJson(result));
        else
            terminal.Show(Page.Of(result));
        terminal.Warn(result.Warnings);
        if (settings.RecordTiming && folder is null && !parsed.GetValue(Json))
            terminal.Warn([new Warning("unused-option", "--timing had no effect: it adds to the JSON. Add --json.")]);
        if (folder is not null)
        {
            terminal.WithProgress("Writing", _ =>
                ResultFiles.Write(result, folder, result is SimulationResult ? null : Render(result, parsed))
            );
            terminal.Note(
                result is SimulationResult
                    ? $"Wrote the data folder {folder}."
                    : $"Wrote {Path.Combine(folder, "report.html")} and the files beside it."
            );
        }
    }

    /// <summary>Null when the command has already said all that there is to say.</summary>
    protected abstract AnalysisResult? Analyse(
        Invocation invocation,
        Observations data,
        Alternative priors,
        AnalysisSettings settings
    );

    // Apart from Run, so that the plotting libraries load only when a figure is drawn.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static IReadOnlyDictionary<string, byte[]> Render(AnalysisResult result, ParseResult parsed) =>
        Report.Render(result, Reproduction.Command(parsed, result.Seed));
}
