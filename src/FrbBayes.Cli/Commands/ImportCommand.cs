using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Files;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Cli.Commands;

internal sealed class ImportCommand : Subcommand
{
    private readonly Argument<string> format;
    private readonly Argument<string[]> files;
    private readonly Option<string?> folder;
    private readonly Option<double?> minSnr;
    private readonly Option<double?> threshold;
    private readonly Option<bool> repeaters;
    private readonly Option<bool> excluded;

    public ImportCommand()
        : base(
            "import",
            "A data folder from another tool's files.",
            "import chime chimefrbcat1.csv --out chime",
            "import zdm Surveys/CRAFT_ICS_1300.ecsv Surveys/CRAFT_ICS_892.ecsv --out askap"
        )
    {
        format = With(
            new Argument<string>("FORMAT") { Description = "zdm, for its survey files, or chime, for CHIME/FRB's catalogue." }
        );
        files = With(new Argument<string[]>("FILE") { Description = "The files to read.", Arity = ArgumentArity.OneOrMore });
        folder = With(Flag.Text("--out", "DIR", "The data folder to write."));
        folder.Required = true;
        minSnr = With(Flag.Number<double>("--min-snr", "X", "chime: the lowest bonsai_snr to keep (12)."));
        threshold = With(Flag.Number<double>("--threshold-jyms", "F", "chime: the nominal fluence at that ratio (5)."));
        repeaters = With(Flag.Switch("--include-repeaters", "chime: keep bursts from repeating sources."));
        excluded = With(Flag.Switch("--include-excluded", "chime: keep bursts that have excluded_flag."));
    }

    public override void Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        string output = parsed.GetValue(folder)!;
        string name = parsed.GetRequiredValue(format);
        var defaults = new ChimeSelection();
        var selection = new ChimeSelection
        {
            MinSnr = parsed.GetValue(minSnr) ?? defaults.MinSnr,
            ThresholdJyMs = parsed.GetValue(threshold) ?? defaults.ThresholdJyMs,
            IncludeRepeaters = parsed.GetValue(repeaters),
            IncludeExcluded = parsed.GetValue(excluded),
        };
        ImportResult Import(IProgress<double>? _) => (name.ToLowerInvariant(), parsed.GetRequiredValue(files)) switch
        {
            ("zdm", var paths) when selection == defaults => ZdmImporter.Import(paths, output),
            ("zdm", _) => throw new InputException("The options that select bursts are for chime alone. Leave them out."),
            ("chime", [var path]) => ChimeImporter.Import(path, output, selection),
            ("chime", _) => throw new InputException("import chime reads one catalogue. Give one file."),
            _ => throw new InputException(
                $"There is no format {name.Quoted()}.{Spelling.Suggest(name, ["zdm", "chime"])} Choose zdm or chime."
            ),
        };

        ImportResult result = invocation.Terminal.WithProgress("Importing", Import);
        (string Heading, IReadOnlyList<string> Lines)[] parts =
        [
            ("Kept", result.Kept),
            ("Dropped", result.Dropped),
            ("Assumed", result.Assumed),
        ];
        var page = new Page(
            $"Imported {Prose.Count(result.Data.Bursts, "burst")} in {Prose.Count(result.Data.Surveys, "survey")} to {output}",
            [],
            [.. parts.Where(part => part.Lines.Count > 0).Select(part => new TextTable(part.Heading, [], [], part.Lines))]
        );
        Print(invocation, result.ToJson, () => page);
        invocation.Terminal.Warn(result.Warnings);
    }
}
