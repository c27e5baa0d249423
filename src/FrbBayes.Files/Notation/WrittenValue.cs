using System.Net;
using System.Text.RegularExpressions;

namespace FrbBayes.Files.Notation;

/// <summary>
/// A value and its errors, still as text: "0.4", "0.4 ± 0.1", "0.4 +0.2 −0.1", "0.4(1)" or "(4 ± 1) × 10^-1", perhaps in a
/// web page's markup.
/// </summary>
/// <param name="Value">With any sign of a limit.</param>
/// <param name="Error">Its only error, or the first of two.</param>
/// <param name="OtherError">The second, if they are given apart.</param>
internal readonly partial record struct WrittenValue(string Value, string? Error = null, string? OtherError = null)
{
    private const string Power = @"(?<power> ?(?:[eE][-+−]?[0-9]+|[×x*·] ?10[-+−^0-9⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+))?$";

    public static WrittenValue Of(string cell, DecimalMark mark = DecimalMark.Point)
    {
        if (!cell.AsSpan().ContainsAny("±+&<("))
            return new WrittenValue(cell);
        cell = WithoutMarkup(cell);
        if (cell.Length < 100 && LastDigits().Match(cell) is { Success: true } concise)
            return FromLastDigits(concise.Groups, mark);
        if (cell.Length < 100 && Bracketed().Match(cell) is { Success: true, Groups: var parts })
        {
            string power = parts["power"].Value.Trim();
            WrittenValue inside = WithSigns(parts["inside"].Value.Trim());
            string? otherError = inside.OtherError is null ? null : inside.OtherError + power;
            if (inside.Error is not null)
                return new WrittenValue(inside.Value + power, inside.Error + power, otherError);
        }

        return WithSigns(cell);
    }

    // The error of 2.35(12) is in its last digits, 0.12. That of 23.5(1.2) is written in full.
    private static WrittenValue FromLastDigits(GroupCollection parts, DecimalMark mark)
    {
        string value = parts["value"].Value;
        string error = parts["error"].Value;
        string power = parts["power"].Value.Trim();
        DecimalMark shown = CellText.Evidence(value);
        char point = (shown == DecimalMark.Unknown ? mark : shown) == DecimalMark.Comma ? ',' : '.';
        int decimals = value.Contains(point) ? value.Length - value.IndexOf(point) - 1 : 0;
        if (decimals > 0 && error.All(char.IsAsciiDigit))
        {
            // The last zero keeps 1.234 from looking like thousands.
            error = error.PadLeft(decimals + 1, '0');
            error = error.Insert(error.Length - decimals, $"{point}") + (decimals == 3 ? "0" : "");
        }

        return new WrittenValue(parts["limit"].Value + value + power, error + power);
    }

    private static WrittenValue WithSigns(string cell)
    {
        if (cell.Split(["±", "+/-", "+/−", "+-"], 2, StringSplitOptions.TrimEntries) is [var value, var error])
            return new WrittenValue(value, error);
        return cell.Length < 100 && TwoErrors().Match(cell) is { Success: true } match
            ? new WrittenValue(match.Groups["value"].Value, match.Groups["up"].Value, match.Groups["down"].Value)
            : new WrittenValue(cell);
    }

    // FRBCAT's exports keep the HTML of its pages, and leave the semicolon off &plusmn.
    private static string WithoutMarkup(string cell)
    {
        if (cell.Contains("<sup>") && cell.Length < 300)
            cell = RaisedAndLowered().Replace(cell, "+${up}-${down}");
        return cell.Contains('&') ? WebUtility.HtmlDecode(cell.Replace("&plusmn;", "±").Replace("&plusmn", "±")) : cell;
    }

    [GeneratedRegex(@"^(?<limit>[<>≤≥≳] ?)?(?<value>[-+−]?[0-9.,]*[0-9])\((?<error>[0-9]+(?:[.,][0-9]+)?)\)" + Power)]
    private static partial Regex LastDigits();

    [GeneratedRegex(@"^\((?<inside>[^()]+)\)" + Power)]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"(<span[^>]*>)?<sup>\+?(?<up>[0-9.]+)</sup><sub>[-−]?(?<down>[0-9.]+)</sub>(</span>)?")]
    private static partial Regex RaisedAndLowered();

    [GeneratedRegex(
        @"^(?<value>.*?[0-9]) ?(\+(?<up>[0-9.,]+)[ /]*[-−](?<down>[0-9.,]+)|[-−](?<down>[0-9.,]+)[ /]*\+(?<up>[0-9.,]+))$"
    )]
    private static partial Regex TwoErrors();
}
