using System.Globalization;
using System.Text;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Arrays;

/// <summary>The header of one unit of a FITS file (FITS Standard 4.0), and where its data lie.</summary>
internal sealed class FitsHeader
{
    private const int Block = 2880;
    private const int Card = 80;
    private readonly Dictionary<string, string> cards = [];

    private FitsHeader(SourceFile file, int offset)
    {
        File = file;
        DataStart = ReadCards(offset);
        Shape = [.. Enumerable.Range(1, (int)Whole("NAXIS", 0, 999)).Select(axis => Whole($"NAXIS{axis}", 0, int.MaxValue))];
        Bits = (int)Whole("BITPIX", -64, 64);
    }

    public SourceFile File { get; }

    public int DataStart { get; }

    public long[] Shape { get; }

    public int Bits { get; }

    /// <summary>IMAGE, BINTABLE or TABLE.</summary>
    public string Kind => Text("XTENSION") ?? "IMAGE";

    public double ValueCount => Shape.Length == 0 ? 0 : Shape.Aggregate(1.0, (product, length) => product * length);

    public static bool Holds(SourceFile file) => file.Bytes.AsSpan().StartsWith("SIMPLE  ="u8);

    public static IEnumerable<FitsHeader> AllIn(SourceFile file)
    {
        // Whatever follows the last extension is not FITS, and means nothing.
        long offset = 0;
        while (offset == 0 || (offset < file.Bytes.Length && file.Bytes[offset] == 'X'))
        {
            var header = new FitsHeader(file, (int)offset);
            yield return header;
            double bytes = (header.ValueCount + Math.Max(header.Real("PCOUNT") ?? 0, 0)) * (Math.Abs(header.Bits) / 8);
            offset = header.DataStart + (long)Math.Clamp(Math.Ceiling(bytes / Block), 0, int.MaxValue) * Block;
        }
    }

    public string? Text(string key) => cards.GetValueOrDefault(key) is { Length: > 0 } text ? text : null;

    public double? Real(string key)
    {
        if (Text(key) is not { } text)
            return null;
        bool isNumber = double.TryParse(
            text.Replace('D', 'E'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        );
        return isNumber && double.IsFinite(value) ? value : throw Damage($"{key} is {text.Quoted()}, which is not a number");
    }

    public long Whole(string key, long least, long most) =>
        Real(key) is { } value && double.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw Damage($"its keyword {key} is missing or out of range");

    public InputException Damage(string what) => File.Damage("FITS file", what);

    private int ReadCards(int offset)
    {
        for (int at = offset; at + Card <= File.Bytes.Length && at - offset < Limits.HeaderLength; at += Card)
        {
            string card = Encoding.Latin1.GetString(File.Bytes, at, Card);
            string key = card[..8].TrimEnd();
            if (key == "END")
                return (at / Block + 1) * Block;
            if (card[8] == '=')
                cards[key] = ValueOf(card[10..].TrimStart());
        }

        throw Damage("a header has no END card");
    }

    // Inside quotes, two quotes stand for one.
    private static string ValueOf(string field) =>
        field.StartsWith('\'')
            ? field[1..].Replace("''", "\0").Split('\'')[0].Replace('\0', '\'').Trim()
            : field.Split('/')[0].Trim();
}
