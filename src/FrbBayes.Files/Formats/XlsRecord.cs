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
    private const int Continuation = 0x3C;
    private const int Font = 0x31;

    public int Type => Word(-4);

    public int Length => Word(-2);

    public XlsRecord Next => this with { Start = Start + Length + 4 };

    public bool IsContinued => Next.Start <= Stream.Length && Next.Type == Continuation;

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
        for (var record = new XlsRecord(bytes, 4); record.Start + 8 <= bytes.Length; record = record.Next)
            yield return record;
    }

    /// <summary>The style of each font, by its number.</summary>
    public static List<TextStyle> FontStyles(IEnumerable<XlsRecord> records)
    {
        const int StrikeOut = 0x08;
        var styles = new List<TextStyle>();
        foreach (XlsRecord font in records.Where(record => record.Type == Font))
        {
            // The format has no font number 4.
            if (styles.Count == 4)
                styles.Add(TextStyle.Plain);
            TextStyle position = font.Word(8) switch
            {
                1 => TextStyle.Raised,
                2 => TextStyle.Lowered,
                _ => TextStyle.Plain,
            };
            styles.Add((font.Word(2) & StrikeOut) != 0 ? position | TextStyle.Struck : position);
        }

        return styles;
    }

    public byte Byte(int offset) => Stream[Start + offset];

    public int Word(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(Stream.AsSpan(Start + offset));

    public int Long(int offset) => BinaryPrimitives.ReadInt32LittleEndian(Stream.AsSpan(Start + offset));
}
