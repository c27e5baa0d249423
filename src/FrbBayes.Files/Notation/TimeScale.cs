using System.Text.RegularExpressions;

namespace FrbBayes.Files.Notation;

/// <summary>What a file states about the clock of its times. Either part is null if it does not say.</summary>
/// <param name="Name">Such as UTC or TDB.</param>
/// <param name="IsBarycentric">Whether they are arrivals at the solar system's barycentre.</param>
internal readonly partial record struct TimeScale(string? Name, bool? IsBarycentric)
{
    private static readonly string[] Scales = ["utc", "ut1", "tai", "tt", "tdb", "tcb", "tcg", "gps", "lst", "local"];
    private static readonly string[] Barycentre = ["bary", "barycentric", "barycenter", "barycentre", "bjd", "bmjd"];
    private static readonly string[] Earth = ["topo", "topocentric", "topocenter", "geocentric", "geocenter"];

    /// <summary>From the words of a header, a unit or a keyword.</summary>
    public static TimeScale In(string text)
    {
        if (text.Length == 0)
            return default;
        string[] words = HeaderWords.Of(text);
        string? name = words.Select(ScaleOf).FirstOrDefault(scale => scale is not null);
        if (Zone().Match(text) is { Success: true } zone)
            name = $"UTC{zone.Groups["offset"].Value}";
        if (words.Any(Barycentre.Contains))
            return new TimeScale(name, true);
        return new TimeScale(name, words.Any(Earth.Contains) ? false : null);
    }

    public static bool IsWord(string word) => ScaleOf(word) is not null || Barycentre.Contains(word) || Earth.Contains(word);

    /// <summary>This, with whatever it leaves unsaid taken from the other.</summary>
    public TimeScale Or(TimeScale other) => new(Name ?? other.Name, IsBarycentric ?? other.IsBarycentric);

    public bool Contradicts(TimeScale other) =>
        (Name is not null && other.Name is not null && Name != other.Name)
        || (Place is { } place && other.Place is { } otherPlace && place != otherPlace);

    public override string ToString() =>
        IsBarycentric == true ? $"barycentric {Name ?? "time"}" : Name ?? "topocentric time";

    // A time in UTC is the telescope's own unless it says otherwise. One in TDB may be either.
    private bool? Place => IsBarycentric ?? (Name is null or "TDB" or "TCB" ? null : false);

    private static string? ScaleOf(string word) =>
        word is "ut" or "gmt" ? "UTC"
        : Scales.Contains(word) ? word.ToUpperInvariant()
        : null;

    [GeneratedRegex("(UTC?|GMT) ?(?<offset>[-+](?!0+(:00)?\\b)[0-9:]+)", RegexOptions.IgnoreCase)]
    private static partial Regex Zone();
}
