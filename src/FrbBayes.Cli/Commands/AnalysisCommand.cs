using System.CommandLine;
using System.Runtime.CompilerServices;
using System.Text;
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

    protected AnalysisCommand(string name, string description, string? defaultSampler, params string[] examples)
        : base(name, description, examples)
    {
        string contents = defaultSampler is null ? "the simulated data" : "the results, figures and a report";
        Out = Flag.Text("--out", "DIR", $"Write {contents} into this folder.");
        Add(Heading.Output, Out);
        Inputs = new SubjectOptions(this, defaultSampler, isDataOptional: name == "fit");
    }

    protected SubjectOptions Inputs { get; }

    protected Option<string?> Out { get; }

    public sealed override void Run(Invocation invocation)
    {
        (ParseResult parsed, Terminal terminal) = invocation;
        var problems = new Problems();
        string? folder = parsed.GetValue(Out);
        if (folder is not null)
            problems.Check(() => ResultFiles.CheckFolder(folder, Name));
        Subject? subject = problems.Attempt(() => terminal.WithProgress("Reading", _ => Inputs.Read(parsed)));
        problems.ThrowIfAny();

        if (Analyse(invocation, subject!) is not { } result)
            return;
        if (folder is not null)
            ResultFiles.WarnOfOmissions(result);

        // Printed first, so that a full disk does not cost the answer.
        Print(invocation, () => ResultFiles.ToJson(result), () => Page.Of(result));
        terminal.Warn(result.Warnings);
        if (subject!.Settings.RecordTiming && folder is null && !parsed.GetValue(Json))
            terminal.Warn([new Warning("unused-option", "--timing had no effect: it adds to the JSON. Add --json.")]);
        if (folder is not null)
        {
            terminal.WithProgress("Writing", _ => ResultFiles.Write(result, folder, FilesForPeople(result, parsed)));
            terminal.Note(
                result is SimulationResult
                    ? $"Wrote the data folder {folder}."
                    : $"Wrote {Path.Combine(folder, "report.html")} and the files beside it."
            );
        }
    }

    /// <summary>Null when the command has already said all that there is to say.</summary>
    protected abstract AnalysisResult? Analyse(Invocation invocation, Subject subject);

    private static Dictionary<string, byte[]> FilesForPeople(AnalysisResult result, ParseResult parsed)
    {
        byte[] text = Encoding.UTF8.GetBytes(Terminal.TextOf(Page.Of(result)));
        return result is SimulationResult
            ? new() { ["simulation.txt"] = text }
            : new(Render(result, parsed)) { ["summary.txt"] = text };
    }

    // Apart from Run, so that the plotting libraries load only when a figure is drawn.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static IReadOnlyDictionary<string, byte[]> Render(AnalysisResult result, ParseResult parsed) =>
        Report.Render(result, Reproduction.Command(parsed, result.Seed));
}
