using System.Globalization;
using System.Text.RegularExpressions;

namespace FrbBayes.Files.Notation;

/// <summary>A length of time that shows its own units: 01:30:00, "0 days 01:30:00" or "1h 30m".</summary>
internal static partial class DurationText
{
    /// <summary>Whether it is parted by colons, whether or not it can be read.</summary>
    public static bool HasColons(string cell) => WithColons().IsMatch(CellText.SingleSpaced(cell));

    /// <summary>In seconds. Null if it is no such text, or if <paramref name="unit"/> does not settle what it means.</summary>
    public static double? Seconds(string cell, Unit? unit)
    {
        cell = CellText.SingleSpaced(cell);
        if (cell.Length > 60)
            return null;
        if (WithColons().Match(cell) is { Success: true } colons)
            return FromColons(colons.Groups, unit);
        if (WithLetters().Match(cell) is not { Success: true, Groups: var parts } || cell.Length == 0)
            return null;
        double hours = 24 * Value(parts["days"]) + Value(parts["hours"]);
        return 3600 * hours + 60 * Value(parts["minutes"]) + Value(parts["seconds"]);
    }

    /// <summary>As hh:mm:ss, with as many hours as it takes.</summary>
    public static string Of(TimeSpan span)
    {
        var length = TimeSpan.FromMilliseconds(Math.Round(Math.Abs(span.TotalMilliseconds)));
        string rest = length.ToString(@"mm\:ss\.FFF", CultureInfo.InvariantCulture).TrimEnd('.');
        return $"{(span < TimeSpan.Zero ? "-" : "")}{(long)length.TotalHours:00}:{rest}";
    }

    // 1:30 is hours and minutes, or minutes and seconds. Typed into a spreadsheet, even the second becomes 1:30:00.
    private static double? FromColons(GroupCollection parts, Unit? unit)
    {
        bool hasThree = parts["third"].Success;
        double? firstSize = hasThree ? 3600 : unit?.Size;
        if (firstSize is not (3600 or 60) || (hasThree && unit?.Size == 60))
            return null;
        double first = firstSize.Value;
        return 86400 * Value(parts["days"])
            + first * Value(parts["first"])
            + first / 60 * Value(parts["second"])
            + Value(parts["third"]);
    }

    private static double Value(Group part) =>
        part.Success ? double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        "^(?:(?<days>[0-9]+) days?,? )?(?<first>[0-9]+):"
            + "(?:(?<second>[0-5][0-9]):(?<third>[0-5][0-9](?:[.,][0-9]+)?)|(?<second>[0-5][0-9](?:[.,][0-9]+)?))$"
    )]
    private static partial Regex WithColons();

    [GeneratedRegex(
        @"^(?:(?<days>[0-9]+(?:\.[0-9]+)?) ?d ?)?(?:(?<hours>[0-9]+(?:\.[0-9]+)?) ?hr? ?)?"
            + @"(?:(?<minutes>[0-9]+(?:\.[0-9]+)?) ?m(?:in)?(?!s) ?)?(?:(?<seconds>[0-9]+(?:\.[0-9]+)?) ?s)?$"
    )]
    private static partial Regex WithLetters();
}
