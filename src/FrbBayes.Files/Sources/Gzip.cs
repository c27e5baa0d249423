using System.IO.Compression;

namespace FrbBayes.Files.Sources;

/// <summary>Unpacks a gzipped file, whose limit on size then applies to what it holds.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "the gzip stream was whole"u8;

    public static bool Holds(SourceFile file) => file.Bytes is [0x1F, 0x8B, ..];

    public static byte[] Unpack(SourceFile file, long mostBytes)
    {
        // .NET takes a stream that was cut short for a whole one. A member added at the end comes out only if it was whole.
        using var packed = new MemoryStream();
        packed.Write(file.Bytes);
        using (var mark = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            mark.Write(EndMark);

        try
        {
            long length = Measure(packed, mostBytes + EndMark.Length) - EndMark.Length;
            if (length > mostBytes)
            {
                throw file.Refusal(
                    $"this gzip file unpacks to more than the limit of {mostBytes >> 20} MiB. Leave out what is not needed."
                );
            }

            using GZipStream stream = Rewound(packed);
            var content = new byte[Math.Max(length, 0)];
            var end = new byte[EndMark.Length];
            stream.ReadExactly(content);
            stream.ReadExactly(end);
            if (EndMark.SequenceEqual(end))
                return content;
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            // Refused below.
        }

        throw file.Damage("gzip file", "it is cut short, or fails its checksum");
    }

    // Nothing is kept, so a file past the limit costs no memory.
    private static long Measure(MemoryStream packed, long most)
    {
        using GZipStream stream = Rewound(packed);
        var block = new byte[1 << 16];
        long length = 0;
        while (length <= most && stream.Read(block) is > 0 and var read)
            length += read;
        return length;
    }

    private static GZipStream Rewound(MemoryStream packed)
    {
        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
    }
}
