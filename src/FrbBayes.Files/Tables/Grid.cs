using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>A table's names, units and rows of data, told apart before any column has a meaning.</summary>
/// <param name="Names">The headers as the file has them, one for each cell of a row.</param>
/// <param name="Units">From metadata or a row of units. There may be fewer than names.</param>
/// <param name="Rows">Without rules, repeated headers and the row of units.</param>
internal sealed record Grid(string[] Names, string[] Units, List<RawRow> Rows)
{
    /// <summary>What the file's metadata say of each column, if its units are from there.</summary>
    public Declaration[]? Declared { get; init; }

    /// <summary>The number of cells up to the last named column.</summary>
    public int Width => Array.FindLastIndex(Names, name => name.Length > 0) + 1;

    public static Grid Of(RawTable raw) =>
        new Grid(raw.Header.Cells, raw.Units ?? [], raw.Rows) { Declared = raw.Declared }
            .WithoutRulesAndRepeatedHeaders()
            .WithRowOfUnits()
            .WithNameForIndex();

    /// <summary>TNS gives units in a column of their own, such as DM-Units or flux_unit.</summary>
    public static bool IsUnitColumn(string name) =>
        $"_{ColumnText.Key(name)}".TrimEnd('s').EndsWith("_unit", StringComparison.Ordinal);

    public Grid WithoutRulesAndRepeatedHeaders() =>
        this with
        {
            Rows = Rows.FindAll(row => !row.IsRule && !row.Cells.AsSpan().SequenceEqual(Names)),
        };

    public Grid WithRowOfUnits()
    {
        if (Rows.Count == 0)
            return this;
        string[] cells = [.. Rows[0].Cells.Where((_, i) => i >= Names.Length || !IsUnitColumn(Names[i]))];
        return UnitsRow.Is(cells) ? new Grid(Names, Rows[0].Cells, Rows[1..]) : this;
    }

    /// <summary>R numbers its rows, and writes no header above the numbers.</summary>
    public Grid WithNameForIndex()
    {
        if (!RawTable.HasUnnamedIndex(new RawRow(0, Names), Rows))
            return this;
        return new Grid(["", .. Names], Units.Length <= Names.Length ? ["", .. Units] : Units, Rows)
        {
            Declared = Declared is null ? null : [Declaration.None, .. Declared],
        };
    }

    /// <summary>The cells of a column that hold a value.</summary>
    public IEnumerable<string> Values(int position) => Rows.Select(row => row[position]).Where(cell => !CellText.IsMissing(cell));
}
