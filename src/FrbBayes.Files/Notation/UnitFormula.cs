using System.Globalization;
using System.Text.RegularExpressions;

namespace FrbBayes.Files.Notation;

/// <summary>
/// A product of units as FITS (Standard 4.0, section 4.3), VOUnits, the CDS and astropy write it, such as "beam-1 mJy",
/// "mJy.beam**-1" or "1e-26 W / (Hz m2)". Case matters.
/// </summary>
internal static partial class UnitFormula
{
    private const int LongestText = 100;

    private static readonly Dictionary<string, Product> Symbols = new()
    {
        ["Jy"] = new(1e-26, Mass: 1, Time: -2),
        ["W"] = new(1, Mass: 1, Length: 2, Time: -3),
        ["J"] = new(1, Mass: 1, Length: 2, Time: -2),
        ["erg"] = new(1e-7, Mass: 1, Length: 2, Time: -2),
        ["m"] = new(1, Length: 1),
        ["Hz"] = new(1, Time: -1),
        ["s"] = new(1, Time: 1),
        ["min"] = new(60, Time: 1),
        ["h"] = new(3600, Time: 1),
        ["d"] = new(86400, Time: 1),
        ["a"] = new(365.25 * 86400, Time: 1),
        ["yr"] = new(365.25 * 86400, Time: 1),
        ["mas"] = new(1e-3, Angle: 1),
        ["uas"] = new(1e-6, Angle: 1),
        ["arcsec"] = new(1, Angle: 1),
        ["arcmin"] = new(60, Angle: 1),
        ["deg"] = new(3600, Angle: 1),
        ["rad"] = new(3600 * 180 / Math.PI, Angle: 1),
        ["sr"] = new(Math.Pow(3600 * 180 / Math.PI, 2), Angle: 2),
        ["beam"] = new(1, Beam: 1),
    };

    private static readonly Dictionary<char, double> Prefixes = new()
    {
        ['p'] = 1e-12,
        ['n'] = 1e-9,
        ['u'] = 1e-6,
        ['µ'] = 1e-6,
        ['μ'] = 1e-6,
        ['m'] = 1e-3,
        ['c'] = 1e-2,
        ['d'] = 1e-1,
        ['h'] = 1e2,
        ['k'] = 1e3,
        ['M'] = 1e6,
        ['G'] = 1e9,
        ['T'] = 1e12,
    };

    /// <summary>Its dimension, and its size in that dimension's first unit. Null if it is none that a column can have.</summary>
    public static (Dimension Dimension, double Size)? Parse(string text)
    {
        if (text.Length > LongestText)
            return null;
        var tokens = new Queue<Match>(Token().Matches(text));
        if (tokens.Count == 0 || ReadProduct(tokens) is not { } product || tokens.Count > 0 || !Ranges.IsPositive(product.Size))
            return null;

        // A point source has as many Jy as Jy per beam.
        return (product.Mass, product.Length, product.Time, product.Angle, product.Beam) switch
        {
            (1, 0, -2, 0, 0 or -1) => (Dimension.Flux, product.Size / 1e-26),
            (1, 0, -1, 0, 0 or -1) => (Dimension.Fluence, product.Size / 1e-29),
            (0, 0, 1, 0, 0) => (Dimension.Time, product.Size),
            (0, 0, -1, 0, 0) when text.Contains("Hz") => (Dimension.Frequency, product.Size / 1e6),
            (0, 0, 0, 1, 0) => (Dimension.Angle, product.Size),
            (0, 0, 0, 2, 0) => (Dimension.SolidAngle, product.Size / (3600 * 3600)),
            (0, 0, 0, 0, 0) => (Dimension.Number, product.Size),
            _ => null,
        };
    }

    // Up to a closing bracket or the end. A slash divides by the one factor after it.
    private static Product? ReadProduct(Queue<Match> tokens)
    {
        Product? product = new(1);
        while (product is not null && tokens.TryPeek(out Match? next) && !next.Groups["close"].Success)
        {
            bool divides = next.Value == "/";
            if (divides)
                tokens.Dequeue();
            product = ReadFactor(tokens) is { } factor ? product.Times(factor, divides ? -1 : 1) : null;
        }

        return product;
    }

    private static Product? ReadFactor(Queue<Match> tokens)
    {
        if (!tokens.TryDequeue(out Match? token))
            return null;
        if (token.Groups["number"].Success)
            return new Product(double.Parse(token.Value, CultureInfo.InvariantCulture));
        if (token.Value != "(")
            return Raised(token.Groups["ten"].Success ? new Product(10) : Symbol(token.Groups["symbol"].Value), token);
        Product? inner = ReadProduct(tokens);
        return tokens.TryDequeue(out Match? close) ? Raised(inner, close) : null;
    }

    private static Product? Raised(Product? product, Match token)
    {
        Group power = token.Groups["power"];
        return product is not null && power.Success
            ? new Product(1).Times(product, int.Parse(power.ValueSpan, CultureInfo.InvariantCulture))
            : product;
    }

    private static Product? Symbol(string letters)
    {
        if (Symbols.TryGetValue(letters, out Product? whole))
            return whole;
        bool takesPrefix = letters is [_, .. ("Jy" or "W" or "J" or "m" or "Hz" or "s" or "yr" or "arcsec" or "rad" or "sr")];
        return takesPrefix && Prefixes.TryGetValue(letters[0], out double prefix)
            ? new Product(prefix).Times(Symbols[letters[1..]], 1)
            : null;
    }

    // Whatever is not matched is a sign of multiplication. VOUnits puts quotes around 'beam'.
    [GeneratedRegex(
        @"(?:(?<ten>10)(?=[-+^]|\*\*)|'?(?<symbol>\p{L}+)'?|(?<close>\)))"
            + @"(?:(?:\^|\*\*)?(?:(?<power>[-+]?[0-9]{1,2})|[({](?<power>[-+]?[0-9]{1,2})[)}])(?![0-9]|\.[0-9]))?"
            + @"|(?<number>^[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)|[^ .*·×]"
    )]
    private static partial Regex Token();

    /// <summary>A size in kilograms, metres, seconds and arcseconds, and the power of each.</summary>
    private sealed record Product(double Size, int Mass = 0, int Length = 0, int Time = 0, int Angle = 0, int Beam = 0)
    {
        public Product Times(Product other, int power) =>
            new(
                Size * Math.Pow(other.Size, power),
                Mass + power * other.Mass,
                Length + power * other.Length,
                Time + power * other.Time,
                Angle + power * other.Angle,
                Beam + power * other.Beam
            );
    }
}
