using System.Globalization;
using System.Text;

namespace FrbBayes.Files.Notation;

/// <summary>Which of point and comma a table uses for decimals, as far as its cells show.</summary>
[Flags]
internal enum DecimalMark
{
    Unknown = 0,
    Point = 1,
    Comma = 2,
    Both = Point | Comma,
}

/// <summary>Reads numbers as people write them. The machine's locale plays no part.</summary>
internal static class CellText
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string Ordinary = "0123456789-";

    private static readonly HashSet<string> MissingWords = new(
        ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "None", "null", "-", "--", "---", "–", "—", "−", "…", "..."],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>With one plain space for each run of any, such as the no-break space that a spreadsheet puts before PM.</summary>
    public static string SingleSpaced(string cell) =>
        string.Join(' ', cell.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    public static bool IsMissing(string cell) => cell.Length < 5 && MissingWords.Contains(cell);

    /// <summary>Whether a value is one that catalogues write for "no value".</summary>
    public static bool IsSentinel(double value) =>
        value
            is -99
                or -999
                or -9999
                or -99999
                or -999999
                or -99.99
                or -999.9
                or -999.99
                or -9999.9
                or -9999.99
                or 9999
                or 99999
                or 999999
                or 9999999
                or 1e20
                or 1e30
                or -1e30
                or 1e99
                or -1e99
                or 9.96921e36
                or 9.969209968386869e36;

    /// <summary>What a number shows of the decimal mark. "1,234" and "1.234" show nothing.</summary>
    public static DecimalMark Evidence(string number)
    {
        if (!number.AsSpan().ContainsAny('.', ','))
            return DecimalMark.Unknown;
        string text = Normalise(number);
        return (Parse(text, '.', ','), Parse(text, ',', '.')) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => DecimalMark.Unknown,
        };
    }

    /// <summary>
    /// The number, or null. <paramref name="isAmbiguous"/> is set when it has two readings and the mark does not choose.
    /// </summary>
    public static double? Number(string number, DecimalMark mark, out bool isAmbiguous)
    {
        isAmbiguous = false;
        if (
            mark == DecimalMark.Point
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
        )
        {
            return plain;
        }

        string text = Normalise(number);
        double? point = Parse(text, '.', ',');
        double? comma = Parse(text, ',', '.');
        if (point is null || comma is null || point == comma)
            return point ?? comma;
        isAmbiguous = mark is not (DecimalMark.Point or DecimalMark.Comma);
        if (isAmbiguous)
            return null;
        return mark == DecimalMark.Point ? point : comma;
    }

    /// <summary>Moves the decimal point, so that 57% is the same double as 0.57.</summary>
    public static double? FromPercent(double? percent) =>
        percent is { } value && double.IsFinite(value) && value.Exact() is var digits && !digits.Contains('E')
            ? double.Parse(digits + "e-2", CultureInfo.InvariantCulture)
            : percent / 100;

    /// <summary>Spells 10⁻³ as 10^-3.</summary>
    public static string WithCaret(string text)
    {
        var spelt = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            int digit = Superscripts.IndexOf(text[i]);
            if (digit >= 0 && (i == 0 || !Superscripts.Contains(text[i - 1])))
                spelt.Append('^');
            spelt.Append(digit >= 0 ? Ordinary[digit] : text[i]);
        }

        return spelt.ToString();
    }

    // One minus, one exponent letter, and an apostrophe for every kind of space that groups digits.
    private static string Normalise(string number)
    {
        var text = new StringBuilder(number.Length);
        foreach (char c in number)
        {
            text.Append(
                c switch
                {
                    '−' or '–' or '‐' or '‑' => '-',
                    '’' => '\'',
                    'D' or 'd' or 'E' => 'e',
                    'x' or '*' or '·' => '×',
                    _ when Superscripts.IndexOf(c) is >= 0 and var digit => Ordinary[digit],
                    _ => char.IsWhiteSpace(c) ? '\'' : c,
                }
            );
        }

        bool isRaised = number.Any(Superscripts.Contains);
        text.Replace("'×", "×").Replace("×'", "×").Replace("×10^", "e");
        string result = (isRaised ? text.Replace("×10", "e") : text).ToString();
        return isRaised && !result.Contains('e') ? "" : result;
    }

    private static double? Parse(string text, char point, char group)
    {
        int end = text.AsSpan().IndexOfAny(point, 'e') is >= 0 and var found ? found : text.Length;
        string[] groups = text[..end].TrimStart('+', '-').Split(group, '\'');
        bool isGrouped =
            groups[0] is { Length: <= 3 } and [not '0', ..]
            && groups.Skip(1).All(digits => digits.Length == 3)
            && !text.Contains('e');
        if ((groups.Length > 1 && !isGrouped) || text.AsSpan(end).ContainsAny(group, '\''))
            return null;
        string digits = text.Replace(group.ToString(), "").Replace("'", "").Replace(point, '.');
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
    }
}
