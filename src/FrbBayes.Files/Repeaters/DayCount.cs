using System.Globalization;
using System.Text.RegularExpressions;
using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Repeaters;

/// <summary>What the plain numbers in a column of instants count, and from when, by its header and its metadata.</summary>
internal sealed partial class DayCount
{
    // Unless its header says MJD, a number must be one of 1968 to 2132: it could be seconds from anywhere.
    private static readonly Interval Plausible = new(40_000, 100_000);

    private readonly Placement place;
    private readonly Unit unit;
    private readonly double? originMjd;
    private readonly bool saysMjd;
    private readonly bool saysJd;

    public DayCount(Placement place)
    {
        this.place = place;
        string text = $"{place.Header} {place.Stated.Text} {(place.IsRenamed ? place.Heading.Meaning : "")}";
        string[] words = HeaderWords.Of(text);
        bool Says(string letters) => words.Any(word => word.Contains(letters));
        saysMjd = Says("mjd") || Says("modified");
        saysJd = words.Any(word => word is "jd" or "bjd" or "hjd") || (Says("julian") && !Says("modified"));
        originMjd = place.Stated.Declared?.OriginMjd ?? OriginIn(place.Header) ?? (Says("unix") ? Declaration.UnixOrigin : null);
        unit = place.Stated.Unit
            ?? UnitIn($"({place.Stated.Text})")
            ?? UnitIn(place.Header)
            ?? Unit.InField(place.Stated.Declared?.TimeUnit ?? "")
            ?? Unit.Spelt(Says("unix") ? "s" : "d")!;
    }

    public double SecondsPerUnit => IsInDays ? Session.SecondsPerDay : unit.Size;

    // Some tools write 1 for no unit.
    private bool IsInDays => unit.Symbol is "d" or "1";

    /// <summary>Why the column's unit keeps all of these numbers from being read, with the cure.</summary>
    public string? ProblemWith(IEnumerable<(double Number, double SecondPart)> numbers)
    {
        if (IsInDays || !numbers.Any())
            return null;
        if (unit.Dimension != Dimension.Time || unit.NeedsColons)
            return $"it has plain numbers in {unit.Symbol}. Write MJDs, or times such as 2019-08-29T13:05:59.25";
        if (originMjd is null && !saysMjd)
            return $"its times are in {unit.Symbol}, and the file does not say from when they are counted. Convert them to MJDs";
        return numbers.All(time => Read(time.Number, time.SecondPart).Mjd is null)
            ? $"its unit is {unit.Symbol}, and its numbers are not MJDs in that unit. Give MJDs in days"
            : null;
    }

    /// <summary>The MJD, or else what is wrong. FITS may give a time in two parts, to keep its digits.</summary>
    public (double? Mjd, string? Problem) Read(double number, double secondPart)
    {
        double daysPerUnit = SecondsPerUnit / Session.SecondsPerDay;
        double mjd = OriginOf(number) + number * daysPerUnit + secondPart * daysPerUnit;
        if (mjd >= SessionRules.LargestMjd)
            return (null, $"{SessionRules.NotMjd}, or say JD in the header");
        bool isTrusted = IsInDays && (saysMjd || place.IsRenamed) && !saysJd && OriginOf(number) == 0;
        bool isMjd = isTrusted ? mjd >= 0 : Plausible.Contains(mjd);
        return isMjd ? (mjd, null) : (null, "this is not an MJD. Convert it to one");
    }

    // No time is a century after its own origin, so such a count of days is an MJD already.
    private double OriginOf(double number)
    {
        if (originMjd is { } origin)
            return IsInDays && Plausible.Contains(number) && !Plausible.Contains(origin + number) ? 0 : origin;
        return saysJd && IsInDays && number >= SessionRules.LargestMjd ? Declaration.JulianOrigin : 0;
    }

    private static double? OriginIn(string header)
    {
        if (Reduced().Match(header) is not { Success: true, Groups: var parts })
            return null;
        double days = double.Parse(parts["days"].ValueSpan, CultureInfo.InvariantCulture);
        return parts["modified"].Success ? days : days + Declaration.JulianOrigin;
    }

    // In brackets or at the end. The min of mjd_min is no minute.
    private static Unit? UnitIn(string header)
    {
        int bracket = header.IndexOfAny(['(', '[']);
        if (bracket >= 0 && Unit.Named(header[bracket..]) is { Dimension: Dimension.Time } whole)
            return whole;
        IEnumerable<string> words = bracket >= 0
            ? HeaderWords.Of(header[bracket..])
            : HeaderWords.Of(header).TakeLast(1).Where(word => word != "min");
        return words.Select(Unit.Spelt).FirstOrDefault(unit => unit?.Dimension == Dimension.Time);
    }

    // Such as MJD − 58000, or BJD_TDB - 2450000.
    [GeneratedRegex(@"(?<modified>M)?JD\w* ?[-−] ?(?<days>[0-9]{5,7}(\.[0-9]+)?)", RegexOptions.IgnoreCase)]
    private static partial Regex Reduced();
}
