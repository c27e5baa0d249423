using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>Where a known column lies, and the unit that it is written in.</summary>
internal sealed record Placement(Heading Heading, StatedUnit Stated, Unit? Unit)
{
    public int Position => Heading.Position;

    public string Header => Heading.Name;

    public bool IsRenamed => Heading.Claim == Claim.Renamed;
}

/// <summary>A table's columns, matched to a schema's.</summary>
internal sealed class TableLayout(Grid grid, Heading[] headings, StatedUnit[] units)
{
    /// <summary>The headers as the file has them, one for each cell of a row.</summary>
    public string[] Names => grid.Names;

    public List<RawRow> Rows => grid.Rows;

    /// <summary>The number of cells up to the last named column.</summary>
    public int Width { get; } = grid.Width;

    public Heading[] Headings => headings;

    public StatedUnit[] Units => units;

    public Dictionary<Column, Placement> Known { get; } = [];

    /// <summary>The columns that are there, but cannot be read.</summary>
    public HashSet<Column> Refused { get; } = [];

    /// <summary>The columns that are kept as text, by key.</summary>
    public OrderedDictionary<string, int> Others { get; } = [];

    public static TableLayout Of(RawTable raw, Schema schema, Reading reading)
    {
        var grid = Grid.Of(raw);
        Heading[] headings = Heading.Match(grid.Names, schema);
        StatedUnit[] units = StatedUnit.Find(grid, headings, isSpaced: raw.Delimiter == ' ');
        var layout = new TableLayout(grid, headings, units);
        new ColumnPlacer(layout, raw, schema, reading).PlaceAll();

        var checks = new LayoutChecks(layout, raw, reading);
        checks.NoteNamesakes();
        checks.NoteMisspellings(schema);
        checks.SkipRowsWithoutValues();
        checks.CheckShortRows();
        checks.NoteUnusedUnits();
        return layout;
    }

    /// <summary>Whether the column is there, even if its unit was refused.</summary>
    public bool Mentions(Column column) => Known.ContainsKey(column) || Refused.Contains(column);

    /// <summary>Whoever leaves out flux means flux_err and flux_notes to go with it.</summary>
    public bool GoesWithIgnored(Heading heading) =>
        headings.Any(other =>
            other.IsIgnored && ColumnText.Key(heading.Name).StartsWith(ColumnText.Key(other.Name) + "_", StringComparison.Ordinal)
        );

    /// <summary>The cells of a column that hold a value.</summary>
    public IEnumerable<string> Values(int position) => grid.Values(position);
}
