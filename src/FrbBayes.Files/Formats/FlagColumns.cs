using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Formats;

/// <summary>
/// Folds into a column another that says what its cells mean: astropy's mask, <c>flux.mask</c>, and the limit flag of the CDS
/// and the AAS, <c>l_Flux</c>. They keep those names in every format that a table is converted to.
/// </summary>
internal static class FlagColumns
{
    public static RawTable Apply(RawTable table)
    {
        string[] names = table.Header.Cells;
        for (int flag = 0; flag < names.Length; flag++)
        {
            bool isMask = names[flag].EndsWith(".mask", StringComparison.Ordinal);
            if (!isMask && !names[flag].StartsWith("l_", StringComparison.Ordinal))
                continue;
            int value = Array.IndexOf(names, isMask ? names[flag][..^5] : names[flag][2..]);
            if (value < 0 || names[value].Length == 0)
                continue;

            foreach (RawRow row in table.Rows.Where(row => !CellText.IsMissing(row[value])))
            {
                if (isMask && IsMasked(row[flag]))
                    row.Cells[value] = "";
                else if (!isMask && row[flag] is ['<' or '>' or '≤' or '≥', ..])
                    row.Cells[value] = row[flag] + row[value];
                else if (isMask && row[flag].Contains("true", StringComparison.OrdinalIgnoreCase))
                    row.Cells[value] = Unmasked(row[value], row[flag]);
            }

            // Without a name it is neither a covariate nor a misspelling.
            names[flag] = $"Unnamed: {flag}";
        }

        return table;
    }

    private static bool IsMasked(string flag) => flag.ToUpperInvariant() is "TRUE" or "T" or "1";

    // A list in a cell has a list of flags.
    private static string Unmasked(string list, string flags)
    {
        static string[] Items(string cell) => cell.Split(['[', ']', ',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        return string.Join("; ", Items(list).Zip(Items(flags)).Where(pair => !IsMasked(pair.Second)).Select(pair => pair.First));
    }
}
