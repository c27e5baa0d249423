using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>
/// A table of any container, encoding and layout, matched to a schema. Every reader goes through this, so each gets the
/// same tolerance, the same units and the same messages.
/// </summary>
internal sealed class Table
{
    public Table(RawTable raw, Schema schema, Reading reading)
    {
        Raw = raw;
        Reading = reading;
        Layout = TableLayout.Of(raw, schema, reading);
        Mark = raw.Delimiter == RawTable.Fields ? DecimalMark.Point : FindDecimalMark();
        NoteSmallPercentages();
    }

    private Table(Table other)
    {
        Raw = other.Raw;
        Reading = new Reading();
        Layout = other.Layout;
        Mark = other.Mark;
    }

    public RawTable Raw { get; }

    public Reading Reading { get; }

    public TableLayout Layout { get; }

    public DecimalMark Mark { get; }

    public IEnumerable<Row> Rows => Layout.Rows.Where(FitsOrIsRefused).Select(row => new Row(this, row));

    public static Table Read(SourceFile file, Schema schema, Reading reading) =>
        new(TableFormats.Read(file, schema, reading), schema, reading);

    /// <summary>The same table, whose problems and notes go unheard: for rows that may not be wanted.</summary>
    public Table Muted() => new(this);

    public bool Has(Column column) => Layout.Known.ContainsKey(column);

    /// <summary>Whether one of the columns can be read; if none is there at all, says so.</summary>
    public bool Require(params Column[] anyOf)
    {
        if (!anyOf.Any(Layout.Mentions))
        {
            Reading.Problems.Add(
                $"{Raw.HeaderPlace}: there is no column {string.Join(" or ", anyOf.Select(column => column.Key))}. The columns "
                    + $"found are {Option.Listed(Layout.Names)}. Add it, or say which it is with "
                    + $"{Likeliest(anyOf)}."
            );
        }

        return anyOf.Any(Has);
    }

    /// <summary>Whether a row has no cell beyond the last named column, other than a remark.</summary>
    public bool Fits(RawRow row) =>
        row.Cells.Length <= Layout.Width || row.Cells.Skip(Layout.Width).All(cell => cell.Length == 0 || cell.StartsWith('#'));

    private string Likeliest(Column[] anyOf)
    {
        foreach (Column column in anyOf)
        {
            bool EndsInStem(string name) => $"_{ColumnText.Key(name)}".EndsWith($"_{column.Stem}", StringComparison.Ordinal);
            string? key = Layout.Others.FirstOrDefault(other => EndsInStem(Layout.Names[other.Value].Split('(', '[')[0])).Key
                ?? Spelling.Closest(column.Key, Layout.Others.Keys, column.Key.Length / 3);
            if (key is null)
                continue;
            int position = Layout.Others[key];
            if (MapAdvice.For(Layout.Names[position], Layout.Units[position], column) is { } advice)
                return advice;
        }

        return $"an option like {new Renaming("THEIRS", anyOf[0].Key)}";
    }

    private bool FitsOrIsRefused(RawRow row)
    {
        if (Fits(row))
            return true;
        Reading.Problems.Add(
            $"{Raw.Place}, {Raw.RowWord} {row.Line}: it has {Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1} cells "
                + $"under {Layout.Width} column names. "
                + "Name every column, and put quotes around a cell that holds the delimiter, such as \"6,376.4\"."
        );
        return false;
    }

    // A workbook shows 0.85 as 85%, and a copy made by pandas keeps the header's % above the 0.85.
    private void NoteSmallPercentages()
    {
        foreach ((Column column, Placement place) in Layout.Known)
        {
            if (!column.IsRatio || place.Unit?.Symbol != "%")
                continue;
            double largest = Layout.Rows.Max(row => CellText.Number(row[place.Position], Mark, out _)) ?? 0;
            if (largest is > 0 and <= 1)
            {
                Reading.NoteOnce("small-percentages", Raw.Place, place.Header.Quoted(), all =>
                    $"the plain numbers in {all} were read as percentages, and none is above 1%. If they are fractions, take "
                        + "away the column's unit."
                );
            }
        }
    }

    private DecimalMark FindDecimalMark()
    {
        DecimalMark seen = DecimalMark.Unknown;
        foreach ((Column column, Placement place) in Layout.Known.Where(pair => pair.Key.Dimension != Dimension.Text))
        {
            foreach (RawRow row in Layout.Rows)
            {
                // Once a point is known, only a comma can add anything.
                string cell = row[place.Position];
                if (seen == DecimalMark.Point && !cell.Contains(','))
                    continue;
                foreach (string item in column.IsList ? CellList.Items(cell) : [cell])
                {
                    // Among commas that part cells, one inside a list is more likely another separator.
                    DecimalMark shown = CellText.Evidence(WrittenValue.Of(item).Value.TrimStart('>', '≥', '=', ' '));
                    seen |= column.IsList && Raw.Delimiter == ',' ? shown & DecimalMark.Point : shown;
                }
            }
        }

        if (seen != DecimalMark.Unknown)
            Reading.DecimalMarks[Raw.Delimiter] = seen;
        return seen != DecimalMark.Unknown ? seen : Reading.DecimalMarks.GetValueOrDefault(Raw.Delimiter);
    }
}
