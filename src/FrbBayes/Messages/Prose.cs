using System.Globalization;
using System.Text;

namespace FrbBayes;

/// <summary>Numbers and lists as a reader wants them, whatever the machine's locale.</summary>
internal static class Prose
{
    public const string Absent = "–";

    /// <summary>Rounds to significant figures, keeping all the digits before the point up to a million.</summary>
    public static string Show(this double value, int figures = 3)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? Absent
                : value > 0 ? "∞"
                : "-∞";
        }

        if (value == 0)
            return "0";
        double rounded = double.Parse(
            value.ToString("E" + (figures - 1), CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(rounded)));
        return magnitude is < -4 or > 5
            ? value.ToString($"0.{new string('0', figures - 1)}e0", CultureInfo.InvariantCulture)
            : value.Decimals(Math.Max(figures - 1 - magnitude, 0));
    }

    public static string Show(this double? value, int figures = 3) => value?.Show(figures) ?? Absent;

    public static string Show(this Interval? interval, int figures = 3) => interval?.Show(figures) ?? Absent;

    public static string Show(this Interval interval, int figures = 3)
    {
        figures = FiguresToTellApart(interval.Low, interval.High, figures);
        return $"({interval.Low.Show(figures)}, {interval.High.Show(figures)})";
    }

    /// <summary>"from 1.20 to 1.43", with as many more figures as it takes to tell the two apart.</summary>
    public static string FromTo(double from, double to, int figures = 3)
    {
        figures = FiguresToTellApart(from, to, figures);
        return $"from {from.Show(figures)} to {to.Show(figures)}";
    }

    public static string Decimals(this double value, int places) =>
        double.IsFinite(value)
            ? (Math.Round(value, Math.Min(places, 15)) + 0.0).ToString("F" + places, CultureInfo.InvariantCulture)
            : value.Show();

    public static string Signed(this double value, int places) =>
        (Math.Round(value, places) > 0 ? "+" : "") + value.Decimals(places);

    /// <summary>A value as the user gave it: up to six figures, without trailing zeros.</summary>
    public static string Plain(this double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    /// <summary>Every digit, so that the text reads back as the same double.</summary>
    public static string Exact(this double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Percent(this double share) => (100 * share).Plain() + "%";

    public static string Grouped(this long number) => number.ToString("N0", CultureInfo.InvariantCulture);

    public static string Grouped(this int number) => ((long)number).Grouped();

    public static string Count(long number, string noun) => $"{number.Grouped()} {noun}{(number == 1 ? "" : "s")}";

    /// <summary>"a, b and c", cut short after <paramref name="most"/>.</summary>
    public static string List(IEnumerable<string> items, int most = 5)
    {
        string[] all = [.. items];
        string[] shown = all.Length > most ? [.. all.Take(most), $"{all.Length - most} more"] : all;
        return shown.Length < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }

    /// <summary>A user's text in quotes, cut to a length that a message can carry.</summary>
    public static string Quoted(this string text) => text.Length > 80 ? $"'{text[..77]}…'" : $"'{text}'";

    /// <summary>
    /// Replaces the characters that steer a terminal or reorder a line, or that XML forbids, rather than print.
    /// </summary>
    public static string Visible(this string text)
    {
        var visible = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool steers = rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
            visible.Append(steers || Rune.IsControl(rune) ? "\uFFFD" : rune.ToString());
        }

        return visible.ToString();
    }

    /// <summary>A user's name, cut to fit a figure. Both ends are kept, since like names differ at one or the other.</summary>
    public static string Shortened(this string text, int most = 24) =>
        Visible(text.Length > most ? $"{text[..(most / 2)]}…{text[^((most - 1) / 2)..]}" : text);

    private static int FiguresToTellApart(double one, double other, int figures)
    {
        while (one != other && figures < 16 && one.Show(figures) == other.Show(figures))
            figures++;
        return figures;
    }
}
