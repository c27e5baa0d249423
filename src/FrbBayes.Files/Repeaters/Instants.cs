using System.Globalization;
using System.Text.RegularExpressions;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Repeaters;

/// <summary>Reads an instant, written as an MJD or as an ISO time.</summary>
internal static partial class Instants
{
    private static readonly DateTime MjdZero = new(1858, 11, 17);

    // Unless its header says MJD, a number must be one of 1968 to 2132: it could be seconds from anywhere.
    private static readonly Interval Plausible = new(40_000, 100_000);

    /// <summary>Null if the cell is refused.</summary>
    public static double? Mjd(Row row, Column column)
    {
        string cell = row.Cell(column);
        double? number = CellText.Number(
            cell,
            row.Table.Mark == DecimalMark.Comma ? DecimalMark.Comma : DecimalMark.Point,
            out _
        );
        double? mjd = number ?? FromIso(cell);
        Placement place = row.Table.Layout.Known[column];
        bool saysMjd = place.IsRenamed || place.Header.Contains("mjd", StringComparison.OrdinalIgnoreCase);
        string? problem =
            !row.Has(column) ? "a time is needed here. Fill it in"
            : mjd is null ? "this is not a time. Write an MJD, or an ISO time such as 2019-08-29T13:05:59.25"
            : mjd >= SessionRules.LargestMjd ? SessionRules.NotMjd
            : !(mjd >= 0) || (number is { } plain && !saysMjd && !Plausible.Contains(plain))
                ? "this is not an MJD. Convert it to one"
            : null;
        if (problem is not null)
            row.Refuse(column, problem);
        return problem is null ? mjd : null;
    }

    // The seconds are added apart, since a DateTime keeps only seven of their decimals.
    private static double? FromIso(string text)
    {
        if (Iso().Match(text) is not { Success: true, Groups: var parts })
            return null;
        string minute = $"{parts["date"].Value} {parts["minute"].Value}";
        if (
            !DateTime.TryParseExact(
                minute,
                "yyyy-MM-dd HH:mm",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out DateTime time
            )
        )
        {
            return null;
        }

        double Part(string name) => parts[name].Success ? double.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;
        double zoneMinutes = (parts["sign"].Value == "-" ? -1 : 1) * (60 * Part("zoneHours") + Part("zoneMinutes"));
        double seconds = time.TimeOfDay.TotalSeconds + Part("seconds") - 60 * zoneMinutes;
        return (time.Date - MjdZero).Days + seconds / Session.SecondsPerDay;
    }

    [GeneratedRegex(
        @"^(?<date>[0-9]{4}-[0-9]{2}-[0-9]{2})[T ](?<minute>[0-9]{2}:[0-9]{2})(?::(?<seconds>(?:[0-5][0-9]|60)(?:\.[0-9]+)?))?"
            + @" ?(?:Z|UTC|(?<sign>[-+])(?<zoneHours>[01][0-9])(?::?(?<zoneMinutes>[0-5][0-9]))?)?$"
    )]
    private static partial Regex Iso();
}
