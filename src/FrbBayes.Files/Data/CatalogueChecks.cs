using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Watches a bursts table's rows for signs that they are not one row a burst, each found by its survey.</summary>
internal sealed class CatalogueChecks(Table table)
{
    // In the order in which they are tried. The last two are how TNS names whoever found a burst.
    private static readonly string[] InstrumentWords =
    [
        "telescope",
        "telescopes",
        "tel",
        "observatory",
        "facility",
        "instrument",
        "instruments",
        "inst",
        "receiver",
        "backend",
        "telescopename",
        "instrumentname",
        "discovery_data_source",
        "reporting_group",
    ];

    // What catalogues call a burst's name, when they have no column that is read as one.
    private static readonly string[] NameKeys =
    [
        "frb_id", "burst_id", "event", "event_id", "event_name", "source_name", "object", "object_name", "designation", "id",
    ];

    private static readonly HashSet<string> SummaryWords = new(
        ["total", "totals", "sum", "mean", "median", "average"],
        StringComparer.OrdinalIgnoreCase
    );

    private readonly int? namePosition =
        table.Layout.Known.GetValueOrDefault(BurstSchema.Name)?.Position
        ?? NameKeys.Where(table.Layout.Others.ContainsKey).Select(key => (int?)table.Layout.Others[key]).FirstOrDefault();

    private readonly Dictionary<(SurveyDraft? Survey, string Name), int> firstLines = [];
    private readonly List<string> repeats = [];
    private readonly Dictionary<(SurveyDraft Survey, int Position), HashSet<string>> instruments = [];
    private readonly int[] instrumentPositions =
    [
        .. InstrumentWords
            .SelectMany(word => table.Layout.Others.Where(other => $"_{other.Key}_".Contains($"_{word}_")))
            .Where(other => !other.Key.StartsWith("class", StringComparison.Ordinal))
            .Select(other => other.Value)
            .Distinct(),
    ];

    /// <summary>Whether the row sums up the others, as the last of a spreadsheet often does.</summary>
    public bool RefusesSummary(Row row)
    {
        string label = row.Raw[namePosition ?? 0];
        if (!SummaryWords.Contains(label.TrimEnd(':')) || label == row.Cell(BurstSchema.Survey))
            return false;
        row.Refuse($"{label.Quoted()} looks like a summary of the other rows, and not a burst. Remove the row, or rename it.");
        return true;
    }

    /// <summary>Whether an earlier row has this burst's name.</summary>
    public bool IsRepeat(Row row, SurveyDraft survey)
    {
        if (namePosition is not { } position || CellText.IsMissing(row.Raw[position]))
            return false;
        string name = Row.AsName(row.Raw[position]);
        string folded = string.Concat(Names.Decomposed(name).ToUpperInvariant().Where(c => !char.IsWhiteSpace(c) && c != '_'));
        folded = folded.StartsWith("FRB", StringComparison.Ordinal) ? folded[3..].TrimStart('-') : folded;

        // Each survey may have its own B1, but a name with a date in it is one burst wherever it stands.
        SurveyDraft? scope = folded.Count(char.IsAsciiDigit) >= 6 && folded is [>= '0' and <= '9', ..] ? null : survey;
        if (folded.Length == 0 || firstLines.TryAdd((scope, folded), row.Raw.Line))
            return false;
        repeats.Add($"{name.Quoted()} ({table.Raw.RowWord}s {firstLines[(scope, folded)]} and {row.Raw.Line})");
        return true;
    }

    public void SeeInstrument(Row row, SurveyDraft survey)
    {
        foreach (int position in instrumentPositions)
        {
            // A number under telescope_gain is not a name, though one under telescope is.
            string cell = row.Raw[position];
            if (CellText.IsMissing(cell) || (ColumnText.Number(cell) is not null && !IsNamedAlone(position)))
                continue;
            instruments.TryAdd((survey, position), new HashSet<string>(Names.Comparer));
            instruments[(survey, position)].Add(cell);
        }
    }

    private bool IsNamedAlone(int position) =>
        InstrumentWords.Contains(table.Layout.Names[position], StringComparer.OrdinalIgnoreCase);

    // Papers leave the name off a burst's further components.
    private void NoteUnnamedRows()
    {
        if (table.Raw.Delimiter != '&' || namePosition is not { } position)
            return;
        IEnumerable<RawRow> unnamed = table.Layout.Rows.Skip(1).Where(row => row[position].Length == 0);
        string lines = Prose.List(unnamed.Select(row => $"{row.Line}"));
        if (lines.Length > 0)
        {
            table.Reading.Note(
                "unnamed-rows",
                $"{table.Raw.Place}: the rows without a name (line {lines}) were each counted as a burst. If one is part of the "
                    + "burst above it, remove it."
            );
        }
    }

    public void Report(bool repeatsWereDropped)
    {
        NoteUnnamedRows();
        if (repeats.Count > 0)
        {
            string outcome = repeatsWereDropped
                ? "Only the first row of each name was kept."
                : "Each row was counted as a burst. Keep one row for each, or add --first-of-each-name.";
            table.Reading.Note("repeated-name", $"{table.Raw.Place}: rows share a name: {Prose.List(repeats)}. {outcome}");
        }

        var mixed = instruments.Where(pair => pair.Value.Count > 1).DistinctBy(pair => pair.Key.Survey).ToArray();
        if (mixed.Length > 0)
        {
            SurveyDraft survey = mixed[0].Key.Survey;
            HashSet<string> names = mixed[0].Value;
            string header = table.Layout.Names[mixed[0].Key.Position];
            string more = mixed.Length > 1 ? $" The same goes for {Prose.Count(mixed.Length - 1, "other survey")}." : "";
            table.Reading.Note(
                "mixed-telescopes",
                $"{table.Raw.Place}: the bursts of {survey.Row.Subject} differ in {header.Quoted()} "
                    + $"({Prose.List(names.Select(Prose.Quoted))}), and were all given one threshold, beam and time.{more} "
                    + $"Choose rows with {new Condition(header, names.First())}, or give each its own survey with "
                    + $"{new Renaming(header, BurstSchema.Survey.Key)}."
            );
        }
    }
}
