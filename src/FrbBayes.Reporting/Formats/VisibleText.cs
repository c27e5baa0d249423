using System.Globalization;

namespace FrbBayes.Reporting.Formats;

internal static class VisibleText
{
    /// <summary>
    /// Replaces the characters that steer a terminal or reorder a line, or that XML forbids, rather than print.
    /// </summary>
    public static string Visible(this string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF
                    || System.Text.Rune.GetUnicodeCategory(rune) == UnicodeCategory.Control
                        ? "\uFFFD"
                        : rune.ToString()
                )
        );
}
