using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Formats;

/// <summary>Makes one name for each column from a header of several rows, as workbooks and papers have.</summary>
internal static class StackedHeader
{
    private static readonly string[] TellingWords =
    [
        "log", "log10", "logarithm", "corrected", "intrinsic", "error", "errors", "uncertainty", "limit", "limits",
    ];

    /// <param name="rows">From the top down. A cell that spans columns or rows stands in each of them.</param>
    /// <param name="wanted">Says which names mean something.</param>
    public static string[] Join(IReadOnlyList<RawRow> rows, IWantedTable wanted) =>
        [.. Enumerable.Range(0, rows.Max(row => row.Cells.Length)).Select(column => NameOf(rows, column, wanted))];

    private static string NameOf(IReadOnlyList<RawRow> rows, int column, IWantedTable wanted)
    {
        var words = new List<string>();
        string unit = "";
        int groups = 0;
        foreach (RawRow row in rows.DistinctBy(row => row[column]).Where(row => IsWorded(row[column])))
        {
            string cell = row[column];
            bool isShared = row[column + 1] == cell || (column > 0 && row[column - 1] == cell);
            bool isGroup = isShared && cell != rows[^1][column] && groups == words.Count;
            int bracket = cell is [.., ')' or ']'] ? cell.IndexOfAny(['(', '[']) : -1;
            if (words.Count > 0 && (bracket == 0 || UnitsRow.Is([cell])))
            {
                unit = Both(unit, bracket == 0 ? cell : $"({cell})");
                continue;
            }

            // A group's brackets may hold a remark that is not about each of its columns.
            bool hasUnit = bracket > 0 && (!isGroup || Unit.Named(cell[bracket..]) is not null);
            unit = hasUnit ? Both(unit, cell[bracket..]) : unit;
            if (words.Count == 0 || !cell.Equals("value", StringComparison.OrdinalIgnoreCase))
                words.Add(hasUnit ? cell[..bracket].Trim() : cell);
            groups += isGroup ? 1 : 0;
        }

        // "Corrected" above "Flux" is part of its name, and "Receiver" above "beams" is not.
        string Name(int first) => $"{string.Join(' ', words.Skip(first))} {unit}".Trim();
        groups = Math.Min(groups, Math.Max(words.Count - 1, 0));
        for (int first = 0; first <= groups; first++)
        {
            if (wanted.KindOf(Name(first)) != CellKind.Unknown)
                return Name(first);

            // Such a heading changes what its columns hold, so it stays, and the name is then not one of ours.
            if (first < groups && HeaderWords.Of(words[first]).Any(TellingWords.Contains))
                return Name(first);
        }

        return Name(groups > 0 && wanted.KindOf(words[groups - 1]) == CellKind.Number ? groups - 1 : groups);
    }

    // Neither of (log) and (Jy), nor of (mJy) and (Jy), may be lost. Together they are no unit, and are refused.
    private static string Both(string upper, string lower) =>
        upper.Length == 0 || (Unit.Named(upper) is { } unit && unit == Unit.Named(lower)) ? lower : $"{upper} {lower}";

    // Papers number their columns (1), (2) and so on.
    private static bool IsWorded(string cell) =>
        !CellText.IsMissing(cell) && !(cell is ['(', .. var digits, ')'] && digits.All(char.IsAsciiDigit));
}
