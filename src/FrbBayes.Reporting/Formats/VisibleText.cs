using System.Text;

namespace FrbBayes.Reporting.Formats;

internal static class VisibleText
{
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
}
