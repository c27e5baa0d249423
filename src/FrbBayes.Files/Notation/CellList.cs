using System.Text.RegularExpressions;

namespace FrbBayes.Files.Notation;

/// <summary>Several values in one cell, as papers print a survey's fluxes.</summary>
internal static partial class CellList
{
    /// <summary>
    /// Splits where a separator cannot be part of a number: at a space, a semicolon, or a comma before a space.
    /// </summary>
    public static string[] Items(string cell)
    {
        string list = cell.Trim('[', ']', '{', '}', ' ', ',');
        if (!BracketedError().IsMatch(list))
            list = list.Trim('[', ']', '(', ')', '{', '}', ' ', ',');
        return [.. Separator().Split(Joiner().Replace(list, "$1")).Where(item => item.Length > 0)];
    }

    /// <summary>
    /// Also splits at bare commas, unless they are decimal marks. "400,500" is one number or two, and "1 300" likewise: the
    /// survey's count decides, and without one the result is null.
    /// </summary>
    public static string[]? Items(string cell, DecimalMark mark, int? count)
    {
        string[] items = Items(cell);
        bool IsNumber(string item) =>
            CellText.Number(WrittenValue.Of(item).Value.TrimStart('>', '≥', '='), DecimalMark.Point, out _) is not null;
        if (items.Length > 1 && IsNumber(cell))
        {
            return count == 1 ? [cell]
                : count == items.Length ? items
                : null;
        }

        if (mark == DecimalMark.Comma || !items.Any(item => item.Contains(',')))
            return items;

        string[] split = [.. items.SelectMany(item => item.Split(',', StringSplitOptions.RemoveEmptyEntries))];
        return !items.All(IsNumber) || count == split.Length ? split
            : count == items.Length || items.Length > 1 ? items
            : null;
    }

    [GeneratedRegex(@" ?(±|\+/-|×) ?|(?<=[>≥=]) ")]
    private static partial Regex Joiner();

    [GeneratedRegex(@"[0-9]\([0-9.,]+\)|\) ?[×x*·eE]")]
    private static partial Regex BracketedError();

    [GeneratedRegex(",? |;")]
    private static partial Regex Separator();
}
