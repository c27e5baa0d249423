using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>What a table says of a column's unit, apart from its header.</summary>
/// <param name="Text">Empty if it says nothing.</param>
internal sealed record StatedUnit(string Text)
{
    /// <summary>The rest of the column's metadata, if the text is from a file's unit field.</summary>
    public Declaration? Declared { get; init; }

    /// <summary>The column, if any, that gives each row's unit.</summary>
    public int? ColumnPosition { get; init; }

    public bool IsLogarithm => Unit.IsLogarithm(Text, isField: Declared is not null);

    public Unit? Unit => Declared is null ? Unit.Named(Text) : Unit.InField(Text);

    /// <summary>For each column: from metadata or a row of units, else from a column of units, else from its cells.</summary>
    public static StatedUnit[] Find(Grid grid, Heading[] headings, bool isSpaced)
    {
        string[] texts = isSpaced && grid.Units.Length != headings.Length ? SharedOut(grid.Units, headings) : grid.Units;
        return Array.ConvertAll(headings, heading => Of(heading, texts.ElementAtOrDefault(heading.Position) ?? "", grid));
    }

    private static StatedUnit Of(Heading heading, string text, Grid grid)
    {
        var stated = new StatedUnit(text)
        {
            Declared = grid.Declared?.ElementAtOrDefault(heading.Position),
            ColumnPosition = heading.Header is null ? null : UnitColumnOf(heading.Name, grid.Names),
        };
        if (text.Length > 0 || heading.Header is not { Unit: null } header)
            return stated;
        if (stated.ColumnPosition is { } position)
            return stated with { Text = grid.Values(position).FirstOrDefault() ?? "", Declared = null };

        // Lengths of time such as 01:30:00 need no unit.
        bool isTime = header.Named[0].Dimension == Dimension.Time && Header.UnitAtEnd(heading.Name, header.Named) is null;
        bool ShowsUnits(string cell) => DurationText.HasColons(cell) || DurationText.Seconds(cell, null) is not null;
        return isTime && grid.Values(heading.Position).Any(ShowsUnits) ? stated with { Text = Unit.InEachCell.Symbol } : stated;
    }

    // Text parted by spaces drops the empty cells, and then the units go in order to the columns that need one, if the
    // numbers agree.
    private static string[] SharedOut(string[] units, Heading[] headings)
    {
        var known = new Queue<string>(units.Where(unit => Unit.Named(unit) is not null));
        bool hasRatio = known.Any(unit => Unit.Named(unit)!.Dimension == Dimension.Number && unit != "1");
        bool Needs(Heading heading) =>
            heading.Header?.Named[0] is { } column && (column.NeedsUnit || (hasRatio && column.IsRatio));
        bool agree = known.Count == headings.Count(Needs);
        return [.. headings.Select(heading => agree && Needs(heading) ? known.Dequeue() : "")];
    }

    private static int? UnitColumnOf(string name, string[] names)
    {
        string stem = ColumnText.Key(name) + "_unit";
        int position = Array.FindIndex(names, other => other.Length > name.Length && ColumnText.Key(other).TrimEnd('s') == stem);
        return position >= 0 ? position : null;
    }
}
