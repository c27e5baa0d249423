using System.Text;
using FrbBayes.Files.Arrays;

namespace FrbBayes.Files.Formats;

/// <summary>The binary cells that FITS and VOTable share, as text. An array becomes a list with semicolons.</summary>
internal static class BinaryCells
{
    private const int LongestList = 50_000;

    public static string Text(ReadOnlySpan<byte> bytes, Encoding encoding) =>
        RawTable.Tidy(encoding.GetString(bytes).Split('\0', 2)[0]);

    public static string Flags(ReadOnlySpan<byte> bytes) =>
        string.Join("; ", bytes[..Math.Min(bytes.Length, LongestList)].ToArray().Select(flag => Flag((char)flag)));

    public static string Flag(char letter) =>
        letter switch
        {
            'T' or 't' or '1' => "True",
            'F' or 'f' or '0' => "False",
            _ => "",
        };

    public static string Numbers(ReadOnlySpan<byte> bytes, NumberType type, string? noValue, double scale = 1, double zero = 0)
    {
        int count = bytes.Length / type.Size;
        if (!type.IsReal || count > LongestList)
            return type.IsReal ? $"an array of {count} values" : "a complex number";
        if (type.Kind != 'f')
            return Integers(bytes, type, noValue, scale, zero);
        double? absent = noValue is null ? null : ColumnText.Number(noValue);
        var items = new List<string>(count);
        for (int i = 0; i < count; i++)
        {
            double stored = type.Read(bytes[(i * type.Size)..]);
            if (stored != absent && !double.IsNaN(stored) && type.Text(stored) != noValue)
                items.Add(scale == 1 && zero == 0 ? type.Text(stored) : (zero + scale * stored).Exact());
        }

        return string.Join("; ", items);
    }

    private static string Integers(ReadOnlySpan<byte> bytes, NumberType type, string? noValue, double scale, double zero)
    {
        Int128? absent = NumberType.Integer(noValue);
        var items = new List<string>();
        for (int at = 0; at + type.Size <= bytes.Length; at += type.Size)
        {
            Int128 stored = type.ReadInteger(bytes[at..]);
            if (stored != absent)
                items.Add(NumberType.Scaled(stored, scale, zero).Exact());
        }

        return string.Join("; ", items);
    }
}
