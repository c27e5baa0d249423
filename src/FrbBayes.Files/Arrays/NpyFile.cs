using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Arrays;

/// <summary>NumPy's .npy format, versions 1 to 3. The order of the axes does not matter to a beam.</summary>
internal static partial class NpyFile
{
    private const int LongestHeader = 10_000;

    public static bool Holds(SourceFile file) => file.Bytes is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..];

    public static NumberArray Read(SourceFile file)
    {
        byte[] bytes = file.Bytes;
        InputException Damaged() => file.Refusal("it is not a readable .npy array of numbers. Write it again with numpy.save.");
        if (!Holds(file) || bytes.Length < 12 || bytes[6] is < 1 or > 3)
            throw Damaged();

        int start = bytes[6] == 1 ? 10 : 12;
        long length =
            bytes[6] == 1
                ? BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8))
                : BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8));
        if (length > Math.Min(LongestHeader, bytes.Length - start))
            throw Damaged();

        string header = Encoding.Latin1.GetString(bytes, start, (int)length);
        if (Type().Match(header) is not { Success: true } type || Shape().Match(header) is not { Success: true } shape)
            throw Damaged();
        long[] lengths = [.. shape.Groups[1].Captures.Select(axis => long.Parse(axis.ValueSpan, CultureInfo.InvariantCulture))];
        int size = int.Parse(type.Groups[3].ValueSpan, CultureInfo.InvariantCulture);
        var stored = new NumberType(type.Groups[2].Value[0], size, IsBigEndian: type.Groups[1].Value == ">");
        return new NumberArray(file, ".npy array", start + (int)length, lengths, stored);
    }

    [GeneratedRegex("""['"]descr['"]: *['"]([<>|=])([a-zA-Z])([0-9]{1,3})['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]shape['"]: *\( *(?:((?>[0-9]{1,18}))L? *(?:, *|(?=\))))*\)""")]
    private static partial Regex Shape();
}
