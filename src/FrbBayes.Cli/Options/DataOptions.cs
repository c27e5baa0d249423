using System.CommandLine;
using FrbBayes.Files;

namespace FrbBayes.Cli.Options;

/// <summary>Which data to read, and which of them to use.</summary>
internal sealed class DataOptions
{
    private readonly Argument<string?> data;
    private readonly Option<string?> bursts = Flag.Text("--bursts", "FILE", "The bursts table, when DATA is a surveys table.");
    private readonly Option<string[]> where = Flag.Texts("--where", "COLUMN=VALUE", "Keep only the surveys with this value.");
    private readonly Option<string[]> exclude = Flag.Texts("--exclude", "SURVEY", "Leave out a survey.");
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

    public DataOptions(Command command, bool isOptional)
    {
        data = new("DATA")
        {
            Description = $"A folder with surveys.* and bursts.*, a surveys table, or {DataFiles.Lawrence2017}.",
            Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
        };
        command.Arguments.Add(data);
        Array.ForEach<Option>([bursts, where, exclude, belowThreshold, fluxError, widthMs], command.Options.Add);
    }

    public double FluxError(ParseResult parsed) => parsed.GetValue(fluxError) ?? 0;

    public double WidthMs(ParseResult parsed) => parsed.GetValue(widthMs) ?? DataFiles.DefaultWidthMs;

    public bool IsDefault(ParseResult parsed) => parsed.GetValue(data) is null;

    public Dataset Read(ParseResult parsed)
    {
        Dataset set = DataFiles.Read(parsed.GetValue(data) ?? DataFiles.Lawrence2017, parsed.GetValue(bursts), WidthMs(parsed));
        set = (parsed.GetValue(exclude) ?? [])
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Aggregate(set, (kept, survey) => kept.Exclude(survey));
        set = (parsed.GetValue(where) ?? [])
            .Select(text => Flag.Pair(where, text))
            .Aggregate(set, (kept, pair) => kept.Where(pair.Name, pair.Value));
        set = parsed.GetValue(fluxError) is { } error ? set.WithFluxError(error) : set;
        string? policy = parsed.GetValue(belowThreshold);
        if (policy == "error")
        {
            var problems = new Problems();
            problems.AddRange(
                set.BelowThreshold()
                    .Select(burst =>
                        $"Below threshold: {burst}. Correct it, give it an error, or use --below-threshold keep or drop."
                    )
            );
            problems.ThrowIfAny();
        }

        return policy == "drop" ? set.DropBelowThreshold() : set;
    }
}
