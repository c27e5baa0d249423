using System.Buffers.Binary;
using System.Globalization;

namespace FrbBayes.Files.Arrays;

/// <summary>How a binary number is stored.</summary>
/// <param name="Kind">NumPy's letter: f, i or u.</param>
/// <param name="Size">In bytes.</param>
/// <param name="IsBigEndian">The byte order.</param>
internal readonly record struct NumberType(char Kind, int Size, bool IsBigEndian)
{
    public bool IsReal => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    public static Int128? Integer(string? text) =>
        Int128.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out Int128 value) ? value : null;

    /// <summary>FITS stores an unsigned 64-bit 14 as 14 − 2⁶³, which a double cannot tell from its neighbours.</summary>
    public static double Scaled(Int128 stored, double scale, double zero) =>
        scale == 1 && double.IsInteger(zero) && Math.Abs(zero) < 1e30
            ? (double)((Int128)zero + stored)
            : zero + scale * (double)stored;

    public double Read(ReadOnlySpan<byte> bytes) =>
        (Kind, Size) switch
        {
            ('f', 8) => BitConverter.UInt64BitsToDouble(Bits(bytes)),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)Bits(bytes)),
            ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)Bits(bytes)),
            _ => (double)ReadInteger(bytes),
        };

    /// <summary>With every digit, which a double does not keep.</summary>
    public Int128 ReadInteger(ReadOnlySpan<byte> bytes)
    {
        int spare = 64 - 8 * Size;
        return Kind == 'i' ? (long)Bits(bytes) << spare >> spare : (Int128)Bits(bytes);
    }

    /// <summary>
    /// The shortest text that gives the same number of this type, so that a 32-bit 0.4 stays 0.4. NaN is empty.
    /// </summary>
    public string Text(double value) =>
        double.IsNaN(value) ? ""
        : (Kind, Size) == ('f', 4) ? ((float)value).ToString("R", CultureInfo.InvariantCulture)
        : value.Exact();

    private ulong Bits(ReadOnlySpan<byte> bytes)
    {
        Span<byte> little = stackalloc byte[8];
        bytes[..Size].CopyTo(little);
        if (IsBigEndian)
            little[..Size].Reverse();
        return BinaryPrimitives.ReadUInt64LittleEndian(little);
    }
}
