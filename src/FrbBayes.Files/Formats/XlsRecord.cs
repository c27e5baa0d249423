using System.Buffers.Binary;
using FrbBayes.Files.Sources;
using OpenMcdf;

namespace FrbBayes.Files.Formats;

/// <summary>A record of an xls workbook, as in [MS-XLS], for what ExcelDataReader does not tell.</summary>
/// <param name="Stream">The whole workbook.</param>
/// <param name="Start">Where the record's contents begin, after its type and length.</param>
internal readonly record struct XlsRecord(byte[] Stream, int Start)
{
    private const int BeginningOfFile = 0x809;
    private const int Worksheet = 0x10;

    public int Type => Word(-4);

    public bool StartsSheet => Type == BeginningOfFile && Word(2) == Worksheet;

    /// <summary>That of a record for a cell.</summary>
    public CellPlace Place => new(Word(0) + 1, Word(2));

    public static IEnumerable<XlsRecord> AllIn(SourceFile file)
    {
        using var storage = RootStorage.Open(new MemoryStream(file.Bytes));
        bool isRecent = storage.EnumerateEntries().Take(Limits.Columns).Any(entry => entry.Name == "Workbook");
        using CfbStream stream = storage.OpenStream(isRecent ? "Workbook" : "Book");
        var bytes = new byte[Math.Min(stream.Length, file.Bytes.Length)];
        stream.ReadExactly(bytes);
        for (int start = 4; start + 8 <= bytes.Length;)
        {
            var record = new XlsRecord(bytes, start);
            yield return record;
            start += 4 + record.Word(-2);
        }
    }

    public byte Byte(int offset) => Stream[Start + offset];

    public int Word(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(Stream.AsSpan(Start + offset));
}
