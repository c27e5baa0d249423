using System.Text.RegularExpressions;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Formats;

/// <summary>
/// Folds into a column another that says what its cells mean: astropy's mask, <c>flux.mask</c>, or a column of signs that mark
/// its limits, such as the CDS's <c>l_Flux</c>. They keep those names in every format that a table is converted to.
/// </summary>
internal static partial class FlagColumns
{
    public static RawTable Apply(RawTable table)
    {
        string[] names = table.Header.Cells;

        // R writes an index before each row, and no header above it.
        int shift = RawTable.HasUnnamedIndex(table.Header, table.Rows) ? 1 : 0;
        for (int flag = 0; flag < names.Length; flag++)
        {
            string name = names[flag];
            bool isMask = name.EndsWith(".mask", StringComparison.Ordinal);
            int value = PositionOf(isMask ? name[..^5] : LimitFlag().Match(name).Groups["of"].Value, names);
            if (value < 0)
            {
                NoteUnusedLimits(table, name, flag + shift);
                continue;
            }

            foreach (RawRow row in table.Rows.Where(row => !CellText.IsMissing(row[value + shift])))
            {
                string cell = row[value + shift];
                string mark = row[flag + shift];
                if (isMask)
                    row.Cells[value + shift] = Unmasked(cell, mark);
                else if (IsLimitSign(mark))
                    row.Cells[value + shift] = mark + cell;
            }

            if (!isMask && IsYesOrNoToLimits(table, name, flag + shift))
                NoteLimits(table, name);

            // Without a name it is neither a covariate nor a misspelling.
            if (isMask || name.StartsWith("l_", StringComparison.Ordinal))
                names[flag] = $"Unnamed: {flag}";
        }

        return table;
    }

    // The flagged column's header may also have its unit.
    private static int PositionOf(string stem, string[] names)
    {
        if (stem.Length == 0)
            return -1;
        int exact = Array.IndexOf(names, stem);
        return exact >= 0
            ? exact
            : Array.FindIndex(names, name =>
                name.StartsWith(stem, StringComparison.OrdinalIgnoreCase)
                && (name.Length == stem.Length || (name[stem.Length] is '_' or ' ' or '(' && IsUnit(name[stem.Length..])))
            );
    }

    private static bool IsUnit(string text) => Unit.Named(text) is not null;

    private static bool IsLimitSign(string cell) => cell is "<" or ">" or "≤" or "≥" or "≳" or "<=" or ">=";

    private static bool IsSet(string flag) => flag.Length <= 4 && flag.ToUpperInvariant() is "TRUE" or "T" or "1" or "YES" or "Y";

    private static bool IsYesOrNoToLimits(RawTable table, string name, int position) =>
        SaysLimit().IsMatch(name) && table.Rows.Exists(row => IsSet(row[position]));

    private static void NoteUnusedLimits(RawTable table, string name, int position)
    {
        if (IsYesOrNoToLimits(table, name, position) || table.Rows.Exists(row => IsLimitSign(row[position])))
            NoteLimits(table, name.Length > 0 ? name : $"column {position + 1}");
    }

    private static void NoteLimits(RawTable table, string name) =>
        table.Note(
            "unused-limits",
            $"{name.Quoted()} seems to mark limits, and was not applied. If they are limits on fluxes, write each like >30."
        );

    // A list in a cell has a list of flags.
    private static string Unmasked(string cell, string flags)
    {
        static string[] Items(string list) => list.Split(['[', ']', ',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (IsSet(flags))
            return "";
        return flags.Contains("true", StringComparison.OrdinalIgnoreCase)
            ? string.Join("; ", Items(cell).Zip(Items(flags)).Where(pair => !IsSet(pair.Second)).Select(pair => pair.First))
            : cell;
    }

    [GeneratedRegex("^(l|f|lim|limit|flag)_(?<of>.+)$|^(?<of>.+)[_ ](lim|limit|flag)$", RegexOptions.IgnoreCase)]
    private static partial Regex LimitFlag();

    [GeneratedRegex("(lower|upper|is).?lim|lolim|uplim", RegexOptions.IgnoreCase)]
    private static partial Regex SaysLimit();
}
