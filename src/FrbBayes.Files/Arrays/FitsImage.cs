using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Arrays;

/// <summary>The first image in a FITS file.</summary>
internal sealed class FitsImage
{
    private FitsImage(FitsHeader header)
    {
        Header = header;
        char kind = header.Bits switch
        {
            < 0 => 'f',
            8 => 'u',
            _ => 'i',
        };
        int size = header.Bits % 8 == 0 ? Math.Abs(header.Bits) / 8 : 0;
        Pixels = new NumberArray(header.File, "FITS file", header.DataStart, header.Shape, new NumberType(kind, size, true));
    }

    public FitsHeader Header { get; }

    public NumberArray Pixels { get; }

    /// <summary>Physical values, as fractions if BUNIT is dB or %, with NaN for blank pixels.</summary>
    public IEnumerable<double> Values
    {
        get
        {
            double scale = Header.Real("BSCALE") ?? 1;
            double zero = Header.Real("BZERO") ?? 0;
            Int128? blank = NumberType.Integer(Header.Text("BLANK"));
            IEnumerable<double> values =
                Header.Bits > 0
                    ? Pixels.Integers.Select(stored => stored == blank ? double.NaN : NumberType.Scaled(stored, scale, zero))
                    : Pixels.Values.Select(stored => zero + scale * stored);
            return Unit.Named(Header.Text("BUNIT") ?? "") is { Dimension: Dimension.Number } unit
                ? values.Select(value => unit.Convert(value, 1))
                : values;
        }
    }

    /// <summary>How many images its file holds.</summary>
    public int ImagesInFile => FitsHeader.AllIn(Header.File).Count(IsImage);

    /// <summary>Null if the file holds none.</summary>
    public static FitsImage? In(SourceFile file)
    {
        foreach (FitsHeader header in FitsHeader.AllIn(file))
        {
            if (header.Text("ZIMAGE") == "T")
            {
                throw file.Refusal(
                    "its FITS image is tile-compressed. Unpack it with funpack; a gzipped file can stay as it is."
                );
            }

            if (IsImage(header))
                return new FitsImage(header);
        }

        return null;
    }

    private static bool IsImage(FitsHeader header) => header is { Kind: "IMAGE", ValueCount: > 0 };
}
