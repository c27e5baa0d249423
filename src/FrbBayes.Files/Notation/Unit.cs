using System.Globalization;
using System.Text.RegularExpressions;

namespace FrbBayes.Files.Notation;

internal enum Dimension
{
    Text,
    Number,
    Flux,
    Fluence,
    Time,
    Angle,
    SolidAngle,
    Frequency,
}

/// <summary>A unit, as a multiple of its dimension's first: Jy, Jy ms, seconds, arcseconds, deg² or MHz.</summary>
internal sealed partial record Unit(string Symbol, Dimension Dimension, double Size)
{
    private static readonly Dictionary<string, Unit> BySpelling = [];
    private static readonly List<Unit> All = [];

    // Spellings are lower case without punctuation. Where case matters, WithMega looks at the text again.
    static Unit()
    {
        Add("Jy", Dimension.Flux, 1, "jy jansky janskys janskies jybeam");
        Add("mJy", Dimension.Flux, 1e-3, "mjy millijansky millijanskys millijy mjybeam");
        Add("µJy", Dimension.Flux, 1e-6, "ujy microjansky microjanskys microjy mujy");
        Add("kJy", Dimension.Flux, 1e3, "kjy");
        Add("Jy ms", Dimension.Fluence, 1, "jyms msjy janskyms jymsec");
        Add("mJy ms", Dimension.Fluence, 1e-3, "mjyms msmjy");
        Add("µJy ms", Dimension.Fluence, 1e-6, "ujyms msujy");
        Add("kJy ms", Dimension.Fluence, 1e3, "kjyms mskjy");
        Add("Jy s", Dimension.Fluence, 1e3, "jys sjy");
        Add("mJy s", Dimension.Fluence, 1, "mjys smjy");
        Add("h", Dimension.Time, 3600, "h hr hrs hour hours");
        Add("d", Dimension.Time, 86400, "d day days");
        Add("s", Dimension.Time, 1, "s sec secs second seconds");
        Add("min", Dimension.Time, 60, "min mins minute minutes");
        Add("yr", Dimension.Time, 365.25 * 86400, "yr yrs year years");
        Add("ks", Dimension.Time, 1e3, "ks ksec");
        Add("ms", Dimension.Time, 1e-3, "ms msec millisecond milliseconds");
        Add("µs", Dimension.Time, 1e-6, "us usec microsecond microseconds");
        Add("hh:mm", Dimension.Time, 3600, "hhmm");
        Add("mm:ss", Dimension.Time, 60, "mmss");
        Add("hh:mm:ss", Dimension.Time, 0, "hhmmss hmmss hms");
        Add("arcmin", Dimension.Angle, 60, "arcmin arcmins arcminute arcminutes amin");
        Add("deg", Dimension.Angle, 3600, "deg degs degree degrees");
        Add("arcsec", Dimension.Angle, 1, "arcsec arcsecs arcsecond arcseconds asec");
        Add("mas", Dimension.Angle, 1e-3, "mas milliarcsec");
        Add("rad", Dimension.Angle, 3600 * 180 / Math.PI, "rad radian radians");
        Add("deg²", Dimension.SolidAngle, 1, "deg2 sqdeg degsq squaredegrees squaredeg sqdegrees degree2 degrees2");
        Add("sr", Dimension.SolidAngle, 180 * 180 / (Math.PI * Math.PI), "sr steradian steradians");
        Add("arcmin²", Dimension.SolidAngle, 1.0 / 3600, "arcmin2 sqarcmin");
        Add("MHz", Dimension.Frequency, 1, "mhz");
        Add("GHz", Dimension.Frequency, 1e3, "ghz");
        Add("kHz", Dimension.Frequency, 1e-3, "khz");
        Add("Hz", Dimension.Frequency, 1e-6, "hz");
        Add("1", Dimension.Number, 1, "1 dimensionless count counts fraction");
        Add("%", Dimension.Number, 0.01, "percent pct");
        Add("dB", Dimension.Number, 1, "db decibel decibels");
    }

    /// <summary>The unit of a column of times that each show their own, as 01:30:00 does. It has no size.</summary>
    public static Unit InEachCell => BySpelling["hhmmss"];

    public bool IsDecibel => Symbol == "dB";

    /// <summary>Whether a plain number means nothing in it.</summary>
    public bool NeedsColons => Symbol.Contains(':');

    /// <summary>The unit that a header or a cell names, such as "[arc min]" or "10-3Jy"; null if it names none.</summary>
    public static Unit? Named(string text)
    {
        if (Unscaled(text) is { } plain)
            return plain;
        text = CellText.WithCaret(text);
        if (!text.Contains('1') || PowerOfTen().Match(text) is not { Success: true } scale)
            return null;
        string factor = scale.Groups["decimal"].Success ? scale.Groups["decimal"].Value : "1e" + scale.Groups["power"].Value;
        string rest = (text[0] is '(' or '[' ? text[..1] : "") + text[scale.Length..];
        return !text.AsSpan(scale.Length).Trim(" )]").SequenceEqual("1") && Unscaled(rest) is { IsDecibel: false } unit
            ? new Unit($"{factor} {unit.Symbol}", unit.Dimension, unit.Size * double.Parse(factor, CultureInfo.InvariantCulture))
            : null;
    }

    /// <summary>The same for a file's unit field, where any factor may go first and "a" can only be the year.</summary>
    public static Unit? InField(string text) => Named(text) ?? FromFormula(text);

    /// <summary>In a unit field, square brackets mean a logarithm. Elsewhere they only enclose the unit.</summary>
    public static bool IsLogarithm(string text, bool isField) =>
        (isField && text.Trim() is ['[', .., ']']) || Logarithm().IsMatch(text);

    public static Unit? Spelt(string letters) => BySpelling.GetValueOrDefault(letters);

    public static string Examples(Dimension dimension) =>
        string.Join(", ", All.Where(unit => unit.Dimension == dimension).Take(5).Select(unit => unit.Symbol));

    /// <summary>
    /// This unit with mega in place of milli, if <paramref name="text"/> has <paramref name="mega"/> (MJy or Ms) in exactly that
    /// case. FLUX_MJY has lost its case, and in WidthMs the capital only starts a word, so both keep their milli.
    /// </summary>
    public Unit WithMega(string text, string mega)
    {
        int at = text.IndexOf(mega, StringComparison.Ordinal);
        string milli = "m" + mega[1..];
        bool isMega = at >= 0 && (at == 0 || !char.IsLetter(text[at - 1])) && Symbol.Contains(milli);
        return isMega ? new Unit(Symbol.Replace(milli, mega), Dimension, Size * 1e9) : this;
    }

    /// <summary>A value in this unit, in the unit of size <paramref name="targetSize"/>.</summary>
    public double Convert(double value, double targetSize) =>
        IsDecibel ? double.Exp10(value / 10)
        : Size == targetSize ? value
        : value * Size / targetSize;

    private static Unit? Unscaled(string text)
    {
        // Spellings have lost their punctuation, and a flux per time is no fluence.
        if (Spelt(string.Concat(HeaderWords.Of(text))) is { } plain && !Divides().IsMatch(text))
            return plain.WithMega(text, "MJy").WithMega(text, "Ms");

        // Among names and numbers, "as" is a word and "5 Jy" a value.
        string bare = text.Trim() is ['(' or '[', .. var inner, ')' or ']'] ? inner.Trim() : text.Trim();
        bool mayBeFormula = bare is [var start, ..] && !char.IsDigit(start) && bare.AsSpan().ContainsAny("Jz2²");
        return mayBeFormula && FromFormula(bare) is { Dimension: not Dimension.Time } unit ? unit : null;
    }

    private static Unit? FromFormula(string text)
    {
        if (UnitFormula.Parse(CellText.WithCaret(text.Replace('−', '-'))) is not var (dimension, size))
            return null;
        return All.Find(unit => unit.Dimension == dimension && Math.Abs(unit.Size / size - 1) < 1e-12)
            ?? new Unit(text, dimension, size);
    }

    [GeneratedRegex(
        @"^[(\[]?[×x]? ?(?:(?:10(?:\^|\*\*|(?=[-+]))|1e)[({]?(?<power>[-+]?[0-9]{1,2})[)}]?|(?<decimal>0\.0{0,9}1))(?![0-9])"
    )]
    private static partial Regex PowerOfTen();

    [GeneratedRegex(@"/(?! ?beam)|[-−⁻][({]?[0-9²]", RegexOptions.IgnoreCase)]
    private static partial Regex Divides();

    [GeneratedRegex(@"(?<![A-Za-z])(?i:log|lg|ln|dex)(?![a-z])|^log|^mag\(")]
    private static partial Regex Logarithm();

    private static void Add(string symbol, Dimension dimension, double size, string spellings)
    {
        All.Add(new Unit(symbol, dimension, size));
        foreach (string spelling in spellings.Split(' '))
            BySpelling.Add(spelling, All[^1]);
    }
}
