using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Arrays;

/// <summary>Binary numbers in a file, converted as they are read so that a large map is never copied.</summary>
internal sealed class NumberArray
{
    private readonly byte[] bytes;
    private readonly int offset;
    private readonly NumberType type;

    /// <param name="file">Holds the numbers.</param>
    /// <param name="format">What to call the file in messages.</param>
    /// <param name="offset">Where they start.</param>
    /// <param name="shape">The length of each axis.</param>
    /// <param name="type">How each is stored.</param>
    public NumberArray(SourceFile file, string format, int offset, long[] shape, NumberType type)
    {
        bytes = file.Bytes;
        this.offset = offset;
        this.type = type;
        if (!type.IsReal)
        {
            throw file.Refusal(
                $"the values in this {format} are not plain real numbers. Save the gains as 32- or 64-bit floats."
            );
        }

        double count = shape.Aggregate(1.0, (product, length) => product * length);
        if (shape.Any(length => length <= 0) || count > Limits.MapPixels)
        {
            throw file.Refusal(
                $"its shape is ({string.Join(", ", shape.Take(8))}), and a {format} may hold 1 to "
                    + $"{Limits.MapPixels.Grouped()} values. Bin a larger map down."
            );
        }

        if (offset + count * type.Size > bytes.Length)
            throw file.Damage(format, "it ends before its data do");
        Count = (int)count;
        Axes = shape.Count(length => length > 1);
    }

    public int Count { get; }

    /// <summary>The axes longer than one.</summary>
    public int Axes { get; }

    public IEnumerable<double> Values => Enumerable.Range(0, Count).Select(i => type.Read(bytes.AsSpan(offset + i * type.Size)));

    /// <summary>The values of an array of integers, with every digit.</summary>
    public IEnumerable<Int128> Integers =>
        Enumerable.Range(0, Count).Select(i => type.ReadInteger(bytes.AsSpan(offset + i * type.Size)));
}
