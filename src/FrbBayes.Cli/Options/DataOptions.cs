using System.CommandLine;
using FrbBayes.Files;

namespace FrbBayes.Cli.Options;

/// <summary>Which data to read, and which of them to use.</summary>
internal sealed class DataOptions
{
    private readonly Argument<string?> data;
    private readonly Option<string?> bursts = Flag.Text("--bursts", "FILE", "The bursts table, when DATA is a table.");
    private readonly Option<string[]> where = Flag.Texts(
        "--where",
        "COLUMN=VALUE",
        "Keep only the surveys or sessions, or the rows of the bursts table, with this value."
    );
    private readonly Option<string[]> map = Flag.Texts(
        "--map",
        "THEIRS=OURS",
        "Read a file's column as one of ours, such as fluence_jyms, or as ignore."
    );
    private readonly Option<bool> countUnmeasured = Flag.Switch(
        "--count-unmeasured",
        "Count bursts whose flux is empty or 0 as bare detections."
    );
    private readonly Option<bool> firstOfEachName = Flag.Switch(
        "--first-of-each-name",
        "Keep only the first of several rows for one burst."
    );
    private readonly Option<string[]> exclude = Flag.Texts("--exclude", "SURVEY", "Leave out a survey or a session.");
    private readonly Option<string?> belowThreshold = Flag.Choice(
        "--below-threshold",
        "What to do with bursts below their threshold (keep).",
        "keep",
        "drop",
        "error"
    );
    private readonly Option<double?> fluxError = Flag.Number<double>(
        "--flux-error",
        "TAU",
        "A log-normal error for fluxes without their own: 0.3 for 30%."
    );
    private readonly Option<double?> widthMs = Flag.Number<double>(
        "--width-ms",
        "W",
        "The pulse width, where fluxes and fluences are mixed (3)."
    );
    private readonly Option<double?> mergeSeconds = Flag.Number<double>(
        "--merge-s",
        "S",
        "For a repeating source: count bursts less than S seconds apart as one."
    );
    private readonly Option<double?> slackSeconds = Flag.Number<double>(
        "--slack-s",
        "S",
        "For a repeating source: stretch a session to hold a burst up to S seconds outside it."
    );
    private readonly Option<double?> minFluence = Flag.Number<double>(
        "--min-fluence",
        "F",
        "For a repeating source: raise every threshold to at least F, and leave out the bursts below."
    );

    public DataOptions(Command command, bool isOptional)
    {
        data = new("DATA")
        {
            Description =
                "A folder with surveys.* (or sessions.*, for a repeating source) and bursts.*; such a table; a saved fit, for "
                + $"its data and priors; or {DataFiles.Lawrence2017}, {DataFiles.SyntheticPopulation}, "
                + $"{DataFiles.SyntheticRepeater} or {DataFiles.SyntheticPeriodic}.",
            Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        };
        command.Arguments.Add(data);
        Option[] options =
        [
            bursts,
            map,
            where,
            exclude,
            countUnmeasured,
            firstOfEachName,
            belowThreshold,
            fluxError,
            widthMs,
            mergeSeconds,
            slackSeconds,
            minFluence,
        ];
        Array.ForEach(options, command.Options.Add);
    }

    public double FluxError(ParseResult parsed) => parsed.GetValue(fluxError) ?? 0;

    public double WidthMs(ParseResult parsed) => parsed.GetValue(widthMs) ?? new ReadOptions().WidthMs;

    public bool IsDefault(ParseResult parsed) => PathIn(parsed) is null;

    public string? PathIn(ParseResult parsed) => parsed.GetValue(data);

    public Observations Read(ParseResult parsed, string? path)
    {
        (string, string)[] Pairs(Option<string[]> option) =>
            [.. (parsed.GetValue(option) ?? []).Select(text => Flag.Pair(option, text))];
        var options = new ReadOptions
        {
            Bursts = parsed.GetValue(bursts),
            WidthMs = WidthMs(parsed),
            Map = Pairs(map),
            Where = Pairs(where),
            Exclude = parsed.GetValue(exclude) ?? [],
            CountUnmeasured = parsed.GetValue(countUnmeasured),
            FirstOfEachName = parsed.GetValue(firstOfEachName),
            MergeSeconds = parsed.GetValue(mergeSeconds),
            SlackSeconds = parsed.GetValue(slackSeconds),
            MinFluence = parsed.GetValue(minFluence),
            FluxError = parsed.GetValue(fluxError),
            BelowThreshold = Enum.Parse<BelowThreshold>(parsed.GetValue(belowThreshold) ?? "keep", ignoreCase: true),
        };
        return DataFiles.ReadWith(path ?? DataFiles.Lawrence2017, options);
    }
}
