using System.Globalization;
using System.Text;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Arrays;

/// <summary>The first image in a FITS file (FITS Standard 4.0), with the area of its pixels.</summary>
internal sealed class FitsImage
{
    private const int Block = 2880,
        Card = 80;
    private readonly SourceFile file;
    private readonly Dictionary<string, string> cards = [];

    public FitsImage(SourceFile file)
    {
        this.file = file;
        for (long offset = 0; Pixels is null;)
        {
            if (offset >= file.Bytes.Length)
                throw file.Refusal("it holds no image. Save the beam as an uncompressed FITS image.");
            int data = ReadHeader((int)offset);
            long[] shape =
            [
                .. Enumerable.Range(1, (int)Whole("NAXIS", 0, 999)).Select(axis => Whole($"NAXIS{axis}", 0, int.MaxValue)),
            ];
            int bits = (int)Whole("BITPIX", -64, 64),
                size = Math.Abs(bits) / 8;
            double values = shape.Length == 0 ? 0 : shape.Aggregate(1.0, (product, length) => product * length);
            if (values > 0 && cards.GetValueOrDefault("XTENSION", "IMAGE") == "IMAGE")
            {
                Pixels = new NumberArray(
                    file,
                    data,
                    shape,
                    bits < 0 ? 'f'
                        : bits == 8 ? 'u'
                        : 'i',
                    bits % 8 == 0 ? size : 0,
                    isBigEndian: true
                );
            }

            offset =
                data
                + (long)Math.Clamp(Math.Ceiling((values + Math.Max(Real("PCOUNT") ?? 0, 0)) * size / Block), 0, int.MaxValue)
                    * Block;
        }
    }

    public NumberArray Pixels { get; }

    /// <summary>Physical values, with NaN for blank pixels.</summary>
    public IEnumerable<double> Values
    {
        get
        {
            (double scale, double zero, double? blank) = (
                Real("BSCALE") ?? 1,
                Real("BZERO") ?? 0,
                Real("BITPIX") > 0 ? Real("BLANK") : null
            );
            return Pixels.Values.Select(stored => stored == blank ? double.NaN : zero + scale * stored);
        }
    }

    /// <summary>From the CD matrix, or CDELT with PC; null if the header has neither.</summary>
    public double? PixelAreaArcmin2
    {
        get
        {
            double Determinant(string matrix, double diagonal) =>
                (Real(matrix + "1_1") ?? diagonal) * (Real(matrix + "2_2") ?? diagonal)
                - (Real(matrix + "1_2") ?? 0) * (Real(matrix + "2_1") ?? 0);
            double? area = Determinant("CD", 0) is not 0 and var matrix
                ? matrix
                : Real("CDELT1") * Real("CDELT2") * Determinant("PC", 1);
            return
                area is { } known
                && Math.Abs(known) * ArcminPerUnit(1) * ArcminPerUnit(2) is { } arcmin2
                && SurveyRules.IsPositive(arcmin2)
                ? arcmin2
                : null;
        }
    }

    public static bool Holds(SourceFile file) => file.Bytes.AsSpan().StartsWith("SIMPLE  ="u8);

    // Without CUNIT, the standard makes an axis degrees only if it is celestial.
    private double? ArcminPerUnit(int axis) =>
        cards.GetValueOrDefault($"CUNIT{axis}", "") is { Length: > 0 } name
            ? Tables.Unit.Named(name) is { Dimension: Tables.Dimension.Angle } unit
                ? unit.Size / 60
                : null
            : cards.GetValueOrDefault($"CTYPE{axis}", "") is { Length: >= 8 } type && type[4] == '-'
                ? 60
                : null;

    private int ReadHeader(int offset)
    {
        cards.Clear();
        for (int at = offset; at + Card <= file.Bytes.Length && at - offset < Limits.HeaderLength; at += Card)
        {
            string card = Encoding.Latin1.GetString(file.Bytes, at, Card),
                key = card[..8].TrimEnd(),
                value = card[10..].TrimStart();
            if (key == "END")
                return (at / Block + 1) * Block;
            if (card[8] == '=')
                cards[key] = (value.StartsWith('\'') ? value.Split('\'')[1] : value.Split('/')[0]).Trim();
        }

        throw file.Refusal("its FITS header has no END card. Copy or write the file again.");
    }

    private double? Real(string key) =>
        !cards.TryGetValue(key, out string? text) ? null
        : double.TryParse(text.Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
        : throw file.Refusal($"its FITS keyword {key} is {text.Quoted()}, which is not a number. Write the file again.");

    private long Whole(string key, long least, long most) =>
        Real(key) is { } value && double.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw file.Refusal($"its FITS keyword {key} is missing or out of range. Write the file again.");
}
