namespace FrbBayes.Files.Tables;

/// <summary>A row of units under the header.</summary>
internal static class UnitsRow
{
    public static bool Is(string[] cells) =>
        cells.Any(cell => Unit.Named(cell)?.Dimension > Dimension.Number)
        && !cells.Any(cell => cell.Length > 0 && (char.IsDigit(cell[0]) || cell[0] == '>') && cell != "1");

    /// <summary>
    /// One unit for each header. Text parted by spaces drops the empty cells, and then the units go in order to the
    /// columns that need one, if the numbers agree.
    /// </summary>
    public static string[] Align(string[] units, Header?[] headers, char delimiter)
    {
        if (delimiter != ' ' || units.Length == headers.Length)
            return [.. headers.Select((_, i) => i < units.Length ? units[i] : "")];
        var known = new Queue<string>(units.Where(unit => Unit.Named(unit) is not null));
        bool Needs(Header? header) => header?.Named[0].NeedsUnit == true;
        bool agree = known.Count == headers.Count(Needs);
        return [.. headers.Select(header => agree && Needs(header) ? known.Dequeue() : "")];
    }
}
