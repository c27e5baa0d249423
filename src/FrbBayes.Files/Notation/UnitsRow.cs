namespace FrbBayes.Files.Notation;

/// <summary>A row of units under the header.</summary>
internal static class UnitsRow
{
    public static bool Is(string[] cells) =>
        !cells.Any(cell => cell.Length > 0 && (char.IsDigit(cell[0]) || cell[0] == '>') && cell != "1")
        && cells.Any(cell =>
            Unit.Named(cell) is { } unit && (unit.Dimension > Dimension.Number || unit.Size != 1 || unit.IsDecibel)
        );
}
