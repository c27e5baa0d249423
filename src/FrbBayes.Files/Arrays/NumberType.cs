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

    public double Read(ReadOnlySpan<byte> bytes)
    {
        Span<byte> little = stackalloc byte[8];
        bytes[..Size].CopyTo(little);
        if (IsBigEndian)
            little[..Size].Reverse();
        int spare = 64 - 8 * Size;
        return (Kind, Size) switch
        {
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(little),
            ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(little),
            ('f', _) => (double)BinaryPrimitives.ReadHalfLittleEndian(little),
            ('i', _) => BinaryPrimitives.ReadInt64LittleEndian(little) << spare >> spare,
            _ => BinaryPrimitives.ReadUInt64LittleEndian(little),
        };
    }

    /// <summary>
    /// The shortest text that gives the same number of this type, so that a 32-bit 0.4 stays 0.4. NaN is empty.
    /// </summary>
    public string Text(double value) =>
        double.IsNaN(value) ? ""
        : (Kind, Size) == ('f', 4) ? ((float)value).ToString("R", CultureInfo.InvariantCulture)
        : value.Exact();
}
