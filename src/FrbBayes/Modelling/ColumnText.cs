using System.Collections.ObjectModel;
using System.Globalization;
using System.Text;

namespace FrbBayes;

/// <summary>The further columns that a row of data carries as text, and choosing rows by them.</summary>
internal static class ColumnText
{
    public static IReadOnlyDictionary<string, string> None => ReadOnlyDictionary<string, string>.Empty;

    /// <summary>A header as a key: lower case, with an underscore for each run of other characters.</summary>
    public static string Key(string header)
    {
        var key = new StringBuilder();
        foreach (char c in header)
        {
            if (char.IsLetterOrDigit(c))
                key.Append(char.ToLowerInvariant(c));
            else if (key.Length > 0 && key[^1] != '_')
                key.Append('_');
        }

        return key.ToString().TrimEnd('_');
    }

    /// <summary>A cell as a finite number, with true and yes as 1, and false and no as 0.</summary>
    public static double? Number(string? cell) =>
        cell?.ToUpperInvariant() switch
        {
            "TRUE" or "YES" => 1,
            "FALSE" or "NO" => 0,
            _ => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
                ? x
                : null,
        };

    /// <summary>The rows whose <paramref name="column"/> holds a value, as a number or as text in any case.</summary>
    public static T[] Where<T>(
        IReadOnlyList<T> rows,
        Func<T, string, string?> cellOf,
        IEnumerable<string> keys,
        string noun,
        string column,
        string value
    )
    {
        string key = Key(column);
        string[] cells = [.. rows.Select(row => cellOf(row, key)).OfType<string>().Distinct()];
        if (cells.Length == 0)
            throw new InputException($"No {noun} has a column {column.Quoted()}.{Spelling.Suggest(key, keys)}");

        double? number = Number(value);
        bool Matches(string? cell) =>
            string.Equals(cell, value.Trim(), StringComparison.OrdinalIgnoreCase)
            || (number is { } wanted && Number(cell) is { } found && Math.Abs(found - wanted) <= 1e-9 * Math.Abs(wanted));
        T[] kept = [.. rows.Where(row => Matches(cellOf(row, key)))];
        return kept.Length > 0
            ? kept
            : throw new InputException(
                $"No {noun} has {column} = {value.Quoted()}. That column holds {Prose.List(cells.Select(Prose.Quoted))}."
            );
    }

    /// <summary>The rows but the one of that name.</summary>
    public static T[] Except<T>(IReadOnlyList<T> rows, Func<T, string> nameOf, string noun, string name)
    {
        T[] kept = [.. rows.Where(row => !string.Equals(nameOf(row), name.Trim(), StringComparison.OrdinalIgnoreCase))];
        if (kept.Length == rows.Count)
        {
            throw new InputException(
                $"There is no {noun} {name.Quoted()} to exclude.{Spelling.Suggest(name, rows.Select(nameOf))}"
            );
        }

        return kept.Length > 0
            ? kept
            : throw new InputException($"Excluding {name.Quoted()} leaves no {noun}. Keep at least one.");
    }
}
