using System.Buffers.Binary;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Arrays;

/// <summary>Binary numbers in a file, converted as they are read so that a large map is never copied.</summary>
internal sealed class NumberArray
{
    private readonly byte[] bytes;
    private readonly int offset,
        size;
    private readonly char kind;
    private readonly bool isBigEndian;

    /// <param name="file">Holds the numbers.</param>
    /// <param name="offset">Where they start.</param>
    /// <param name="shape">The length of each axis.</param>
    /// <param name="kind">NumPy's letter: f, i or u.</param>
    /// <param name="size">Bytes to a number.</param>
    /// <param name="isBigEndian">The byte order.</param>
    public NumberArray(SourceFile file, int offset, long[] shape, char kind, int size, bool isBigEndian)
    {
        (bytes, this.offset, this.kind, this.size, this.isBigEndian) = (file.Bytes, offset, kind, size, isBigEndian);
        if ((kind, size) is not (('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8)))
            throw file.Refusal("its values are not plain real numbers. Save the gains as 32- or 64-bit floats.");
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        if (shape.Any(length => length <= 0) || count > Limits.MapPixels)
        {
            throw file.Refusal(
                $"its shape is ({string.Join(", ", shape.Take(8))}), and it may hold 1 to "
                    + $"{Limits.MapPixels.Grouped()} values. Bin a larger map down."
            );
        }

        if (offset + count * size > bytes.Length)
            throw file.Refusal("it ends before its data do. Copy or write it again.");
        (Count, Axes) = ((int)count, shape.Count(length => length > 1));
    }

    public int Count { get; }

    /// <summary>The axes longer than one.</summary>
    public int Axes { get; }

    public IEnumerable<double> Values => Enumerable.Range(0, Count).Select(At);

    private double At(int index)
    {
        Span<byte> little = stackalloc byte[8];
        bytes.AsSpan(offset + index * size, size).CopyTo(little);
        if (isBigEndian)
            little[..size].Reverse();
        int spare = 64 - 8 * size;
        return (kind, size) switch
        {
            ('f', 8) => BinaryPrimitives.ReadDoubleLittleEndian(little),
            ('f', 4) => BinaryPrimitives.ReadSingleLittleEndian(little),
            ('f', _) => (double)BinaryPrimitives.ReadHalfLittleEndian(little),
            ('i', _) => BinaryPrimitives.ReadInt64LittleEndian(little) << spare >> spare,
            _ => BinaryPrimitives.ReadUInt64LittleEndian(little),
        };
    }
}
