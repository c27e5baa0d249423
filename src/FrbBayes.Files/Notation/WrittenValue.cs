using System.Net;
using System.Text.RegularExpressions;

namespace FrbBayes.Files.Notation;

/// <summary>
/// A value and its errors, still as text: "0.4", "0.4 ± 0.1" or "0.4 +0.2 −0.1", perhaps in a web page's markup.
/// </summary>
/// <param name="Value">With any sign of a limit.</param>
/// <param name="Error">Its only error, or the first of two.</param>
/// <param name="OtherError">The second, if they are given apart.</param>
internal readonly partial record struct WrittenValue(string Value, string? Error = null, string? OtherError = null)
{
    public static WrittenValue Of(string cell)
    {
        if (!cell.AsSpan().ContainsAny("±+&<"))
            return new WrittenValue(cell);
        cell = WithoutMarkup(cell);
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

    [GeneratedRegex(@"(<span[^>]*>)?<sup>\+?(?<up>[0-9.]+)</sup><sub>[-−]?(?<down>[0-9.]+)</sub>(</span>)?")]
    private static partial Regex RaisedAndLowered();

    [GeneratedRegex(
        @"^(?<value>.*?[0-9]) ?(\+(?<up>[0-9.,]+)[ /]*[-−](?<down>[0-9.,]+)|[-−](?<down>[0-9.,]+)[ /]*\+(?<up>[0-9.,]+))$"
    )]
    private static partial Regex TwoErrors();
}
