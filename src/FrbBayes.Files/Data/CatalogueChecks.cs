using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Watches a bursts table's rows for signs that they are not one row a burst, each found by its survey.</summary>
internal sealed class CatalogueChecks(Table table, int? namePosition)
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

    // The first two are CHIME's.
    private static readonly string[] ExclusionKeys = ["excluded_flag", "sidelobe_flag", "excluded", "exclude", "rejected"];

    private static readonly HashSet<string> SummaryWords = new(
        ["total", "totals", "sum", "mean", "median", "average"],
        StringComparer.OrdinalIgnoreCase
    );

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

    private void NoteFlaggedRows(int position)
    {
        static bool IsSet(string cell) =>
            ColumnText.Number(cell) == 1 || cell.ToUpperInvariant() is "TRUE" or "YES" or "Y" or "X";
        string[] cells = [.. table.Layout.Rows.Select(row => row[position])];
        int flagged = cells.Count(IsSet);
        if (flagged == 0)
            return;
        string header = table.Layout.Names[position];
        string[] unset = [.. cells.Where(cell => !IsSet(cell))];
        var keep = new Condition(header, unset is [{ Length: > 0 } first, ..] ? first : "none");
        bool keepsTheRest = unset.Length > 0 && unset.All(cell => keep.Accepts(cell, table.Mark));
        table.Reading.Note(
            "flagged-rows",
            $"{table.Raw.Place}: rows marked in {header.Quoted()} ({flagged} of {cells.Length}) were read like the others. "
                + (keepsTheRest ? $"Leave them out with {keep}." : "Remove those that do not count.")
        );
    }

    public void Report()
    {
        NoteUnnamedRows();
        foreach (string key in ExclusionKeys.Where(table.Layout.Others.ContainsKey))
            NoteFlaggedRows(table.Layout.Others[key]);
        var mixed = instruments.Where(pair => pair.Value.Count > 1).DistinctBy(pair => pair.Key.Survey).ToArray();
        if (mixed.Length > 0)
        {
            SurveyDraft survey = mixed[0].Key.Survey;
            HashSet<string> names = mixed[0].Value;
            string header = table.Layout.Names[mixed[0].Key.Position];
            string more = mixed.Length > 1 ? $" The same goes for {Prose.Count(mixed.Length - 1, "other survey")}." : "";

            // --where chooses among the bursts of every survey.
            bool isAlone = instruments.Keys.All(key => key.Survey == survey);
            string choose = isAlone ? $"Choose rows with {new Condition(header, names.First())}, or name" : "Name";
            table.Reading.Note(
                "mixed-telescopes",
                $"{table.Raw.Place}: the bursts of {survey.Row.Subject} differ in {header.Quoted()} "
                    + $"({Prose.List(names.Select(Prose.Quoted))}), and were all given one threshold, beam and time.{more} "
                    + $"{choose} a survey after each in the surveys table, and then add "
                    + $"{new Renaming(header, BurstSchema.Survey.Key)}."
            );
        }
    }
}
