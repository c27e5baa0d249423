using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>Looks for columns and rows that a layout passes over, and that may have been meant to count.</summary>
internal sealed class LayoutChecks(TableLayout layout, RawTable raw, Reading reading)
{
    private static readonly string[] RemarkKeys = ["note", "comment", "remark"];

    /// <summary>A heading that spans columns gives them one name on purpose.</summary>
    public void NoteNamesakes()
    {
        bool hasSpans = raw.Delimiter is '&' or RawTable.Workbook;
        foreach ((int position, string name, _, _, _) in layout.Headings)
        {
            bool isSecond = layout.Others.TryGetValue(ColumnText.Key(name), out int first) && first != position;
            bool isSpanned = hasSpans && position > 0 && layout.Names[position - 1] == name;
            if (isSecond && !isSpanned && !layout.Known.Values.Any(place => place.Position == position))
            {
                reading.NoteOnce("unused-column", raw.Place, name.Quoted(), all =>
                    $"two columns are called {all}, and only the first was read. Rename one."
                );
            }
        }
    }

    /// <summary>A misspelt optional column would otherwise change the result without a word.</summary>
    public void NoteMisspellings(Schema schema)
    {
        foreach ((string key, int position) in layout.Others)
        {
            Heading heading = layout.Headings[position];
            bool isUnknown = heading.Header is null && heading.Meaning == heading.Name && !Grid.IsUnitColumn(heading.Name);
            if (!isUnknown || Resembled(key, schema) is not { } meant || layout.Mentions(meant))
                continue;
            if (layout.GoesWithIgnored(heading))
                continue;
            string? advice = MapAdvice.For(heading.Name, layout.Units[position], meant);
            string option = advice is null ? "" : $" (if it is that, add {advice})";
            string item = $"{heading.Name.Quoted()} was not taken for {meant.Key}{option}";
            reading.NoteOnce("unused-column", raw.Place, item, all => $"the column {all}.");
        }
    }

    /// <summary>A row with only an index or a remark is blank, as far as the model goes. One with more may be a burst.</summary>
    public void SkipRowsWithoutValues()
    {
        int[] used = [.. layout.Known.Where(known => !known.Key.IsAlsoKept).Select(known => known.Value.Position)];
        if (used.Length < 2)
            return;
        bool IsEmpty(RawRow row) => Array.TrueForAll(used, position => row[position].Length == 0);
        bool HasMore(RawRow row) => layout.Others.Values.Any(position => position > 0 && row[position].Length > 0);
        string lines = Lines(layout.Rows.Where(row => IsEmpty(row) && HasMore(row)));
        layout.Rows.RemoveAll(IsEmpty);
        if (lines.Length > 0)
        {
            reading.Note(
                "skipped-rows",
                $"{raw.Place}: skipped {raw.RowWord} {lines}, where every column that is read is empty. If such a row is a "
                    + "burst, count it in its survey's n."
            );
        }
    }

    /// <summary>A row may leave off its last cells, but one that has lost a cell in the middle looks just the same.</summary>
    public void CheckShortRows()
    {
        List<RawRow> shortRows = layout.Rows.FindAll(row => row.Cells.Length < layout.Width);
        if (shortRows.Count == 0 || layout.Known.Count == 0)
            return;
        int lastUsed = layout.Known.Values.Max(place => place.Position);
        int[] unnamed = [.. Enumerable.Range(1, lastUsed).Where(position => layout.Names[position].Length == 0)];
        string shifted = Lines(shortRows.Where(row => unnamed.Any(position => row[position].Length > 0)));
        if (raw.Delimiter == '\t' && shifted.Length > 0)
        {
            reading.Problems.Add(
                $"{raw.Place}, {raw.RowWord} {shifted}: there are fewer tabs than in the header, so the cells may be under the "
                    + "wrong names. Put exactly one tab between cells, or save the table as CSV."
            );
            return;
        }

        static bool IsRemark(string key) => RemarkKeys.Contains(key.TrimEnd('s'));
        int[] others = [.. layout.Others.Where(other => !IsRemark(other.Key)).Select(other => other.Value)];
        string lines = Lines(shortRows.Where(row => others.Any(position => position >= row.Cells.Length)));
        if (lines.Length > 0)
        {
            reading.Note(
                "short-rows",
                $"{raw.Place}: there are fewer cells than column names in {raw.RowWord} {lines}, and the last were taken as "
                    + "empty. If one in the middle is missing, the rest are under the wrong names. Give each row all its cells."
            );
        }
    }

    /// <summary>A column called unit or flux_unit, beside a flux_jy that has its unit in its header.</summary>
    public void NoteUnusedUnits()
    {
        foreach ((string key, int position) in layout.Others.Where(other => other.Key.Contains("unit")))
        {
            string stem = key.Split("unit")[0];
            Unit[] units = [.. layout.Values(position).Distinct().Select(Unit.Named).OfType<Unit>()];
            foreach (Placement place in layout.Known.Values.Where(place => place.Stated.ColumnPosition is null))
            {
                Unit? other = Array.Find(units, unit => unit.Dimension == place.Unit?.Dimension && unit.Size != place.Unit.Size);
                if (other is null || !ColumnText.Key(place.Header).StartsWith(stem, StringComparison.Ordinal))
                    continue;
                string conflict =
                    $"all of {place.Header.Quoted()} was read in {place.Unit!.Symbol}, though {layout.Names[position].Quoted()} "
                    + $"has {other.Symbol}";
                reading.NoteOnce("unused-units", raw.Place, conflict, all => $"{all}. If that is its unit, convert those rows.");
            }
        }
    }

    private static Column? Resembled(string key, Schema schema)
    {
        Column[] columns = Array.FindAll(schema.Columns, column => !column.IsAlsoKept);
        IEnumerable<string> keys = columns.Select(column => column.Key).Where(known => known.Length > 3);
        string? closest = Spelling.Closest(key, keys, key.Length > 8 ? 2 : 1);
        bool StartsIt(Column column) =>
            column.NeedsUnit && column.Stem.Length > 2 && key.StartsWith(column.Stem + "_", StringComparison.Ordinal);
        return Array.Find(columns, column => column.Key == closest) ?? Array.Find(columns, StartsIt);
    }

    private static string Lines(IEnumerable<RawRow> rows) => Prose.List(rows.Select(row => $"{row.Line}"));
}
