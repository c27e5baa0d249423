using System.Globalization;
using System.Text.RegularExpressions;

namespace FrbBayes.Files.Notation;

/// <summary>Which comes first in a date such as 05/06/2020.</summary>
internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
}

/// <summary>A date, a time of day, or both, as a log has them: "2020-05-31T12:00:00Z", "2020/05/31" or "12:00 UT".</summary>
/// <param name="Day">The MJD of its date.</param>
/// <param name="Seconds">Since that day began, less any zone's offset.</param>
/// <param name="StepSeconds">What its last digit stands for.</param>
/// <param name="Scale">The time scale that it names.</param>
internal readonly partial record struct WrittenTime(int? Day, double? Seconds, double StepSeconds, TimeScale Scale)
{
    private static readonly DateTime MjdZero = new(1858, 11, 17);

    // Neither 05/06/2020 nor a year of two digits says which number is which.
    private static readonly string[] DateForms =
    [
        "yyyy-M-d", "yyyy/M/d", "yyyy.M.d", "yyyyMMdd", "d.M.yyyy", "yyyy MMM d", "yyyy MMMM d", "yyyy-MMM-d", "d MMM yyyy",
        "d MMMM yyyy", "d-MMM-yyyy", "MMM d, yyyy", "MMMM d, yyyy", "MMM d yyyy", "MMMM d yyyy",
    ];

    public static WrittenTime? Of(string text, DateOrder order = DateOrder.Unknown)
    {
        text = CellText.SingleSpaced(text);
        if (text.Length > 80 || Ending().Match(text) is not { Success: true } ending)
            return null;
        GroupCollection parts = ending.Groups;
        string date = text[..ending.Index].TrimEnd(' ', 'T', '_', '-', '/', ':', ',');
        int? day = DayOf(date, order);
        bool hasClock = parts["hours"].Success;
        if (day is null && (date.Length > 0 || !hasClock))
            return null;

        TimeScale scale = TimeScale.In(parts["zoneSign"].Success || parts["scale"].Value == "Z" ? "UTC" : parts["scale"].Value);
        if (!hasClock)
            return new WrittenTime(day, null, 86400, scale);
        int decimals = Math.Max(parts["seconds"].Length - "00.".Length, 0);
        double step = parts["seconds"].Success ? Math.Pow(10, -decimals) : 60;
        return SecondsOf(parts) is { } seconds ? new WrittenTime(day, seconds, step, scale) : null;
    }

    /// <summary>Whether it starts like 05/06/2020, which is May in some countries and June in others.</summary>
    public static bool HasYearLast(string text) => YearLast().IsMatch(text);

    /// <summary>What a column of such dates shows of their order, by a number that is too large for a month.</summary>
    public static DateOrder OrderOf(IEnumerable<string> column)
    {
        bool isDayFirst = false;
        bool isMonthFirst = false;
        foreach (Match date in column.Select(cell => YearLast().Match(cell)).Where(date => date.Success))
        {
            isDayFirst |= Value(date.Groups["first"]) > 12;
            isMonthFirst |= Value(date.Groups["second"]) > 12;
        }

        return isDayFirst == isMonthFirst ? DateOrder.Unknown
            : isDayFirst ? DateOrder.DayFirst
            : DateOrder.MonthFirst;
    }

    private static int? DayOf(string date, DateOrder order)
    {
        string[] forms =
            order == DateOrder.DayFirst ? [.. DateForms, "d/M/yyyy", "d-M-yyyy"]
            : order == DateOrder.MonthFirst ? [.. DateForms.Except(["d.M.yyyy"]), "M/d/yyyy", "M-d-yyyy", "M.d.yyyy"]
            : DateForms;
        if (DateTime.TryParseExact(date, forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime parsed))
            return (parsed - MjdZero).Days;
        if (DayOfYear().Match(date) is not { Success: true, Groups: var parts })
            return null;
        var newYear = new DateTime((int)Value(parts["year"]), 1, 1);
        DateTime day = newYear.AddDays(Value(parts["day"]) - 1);
        return day.Year == newYear.Year ? (day - MjdZero).Days : null;
    }

    // The seconds are added apart from the date, since a DateTime keeps only seven of their decimals.
    private static double? SecondsOf(GroupCollection parts)
    {
        double hours = Value(parts["hours"]);
        if (parts["half"].Success && hours is < 1 or > 12)
            return null;
        if (parts["half"].Success)
            hours = hours % 12 + (parts["half"].Value is "P" or "p" ? 12 : 0);

        double onClock = 3600 * hours + 60 * Value(parts["minutes"]) + Value(parts["seconds"]);
        double zoneMinutes = 60 * Value(parts["zoneHours"]) + Value(parts["zoneMinutes"]);
        double zoneSign = parts["zoneSign"].Value == "-" ? -1 : 1;
        return hours < 24 || onClock == 86400 ? onClock - 60 * zoneSign * zoneMinutes : null;
    }

    private static double Value(Group part) =>
        part.Success ? double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    // A clock, a scale and a zone, any of which may be missing. A zone needs the clock.
    [GeneratedRegex(
        "(?:(?<=^|[T _/-]|:[0-9]{3}:)(?<hours>[0-9]{1,2}):(?<minutes>[0-5][0-9])"
            + "(?::(?<seconds>(?:[0-5][0-9]|60)(?:[.,][0-9]+)?))?(?: ?(?<half>[APap])[Mm])?)?"
            + @" ?(?:\(?(?<scale>Z|(?i:UT[C1]?|GMT|TAI|TT|TDB|TC[BG]))\)?)?"
            + "(?(hours)(?:(?<zoneSign>[-+])(?<zoneHours>[01][0-9]|[0-9](?![0-9]))(?::?(?<zoneMinutes>[0-5][0-9]))?)?)$"
    )]
    private static partial Regex Ending();

    [GeneratedRegex("^(?<year>[12][0-9]{3})[-:](?<day>[0-3][0-9]{2})$")]
    private static partial Regex DayOfYear();

    [GeneratedRegex("^(?<first>[0-9]{1,2})[-/.](?<second>[0-9]{1,2})[-/.][0-9]{2}")]
    private static partial Regex YearLast();
}
