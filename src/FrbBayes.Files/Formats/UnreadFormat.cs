namespace FrbBayes.Files.Formats;

/// <summary>Formats that are recognised only so that their refusal can name them.</summary>
internal sealed class UnreadFormat : ITableFormat
{
    private const string Convert = "Save the table as ECSV, CSV or FITS",
        Unpack = "Unpack it; only gzip is read as it is";

    public bool HasNamedTables => false;

    public bool Holds(TableSource source) => Recognise(source) is not null;

    public IEnumerable<RawTable> Read(TableSource source) => throw source.File.Refusal($"it is {Recognise(source)}.");

    private static string? Recognise(TableSource source)
    {
        ReadOnlySpan<byte> bytes = source.File.Bytes;
        ReadOnlySpan<char> start = source.Start.AsSpan().TrimStart();
        bool isHtml =
            start.Contains("<html", StringComparison.OrdinalIgnoreCase)
            || start.Contains("<table", StringComparison.OrdinalIgnoreCase);
        string? table = bytes switch
        {
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5",
            [0x80, >= 2 and <= 5, ..] => "a Python pickle",
            [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "a NumPy array",
            _ when bytes.StartsWith("PAR1"u8) => "Parquet",
            _ when bytes.StartsWith("ARROW1"u8) => "Arrow (Feather)",
            _ when bytes.StartsWith("#ASDF"u8) => "ASDF",
            _ when bytes.StartsWith("%PDF"u8) => "PDF",
            _ when bytes.StartsWith("SQLite format"u8) => "an SQLite database",
            _ when start is ['<', ..] && start.Contains("urn:schemas-microsoft-com:office", StringComparison.Ordinal) =>
                "Office XML",
            _ when start is ['<', ..] && isHtml => "HTML",
            _ when start.StartsWith("READ SERR") || start.StartsWith("READ TERR") => "QDP",
            _ when start is ['!', ..] && start.Contains(" NO\n", StringComparison.Ordinal) => "QDP",
            _ when start.StartsWith("<?xml") => "XML other than a VOTable",
            _ when start is ['{' or '[', ..]
                    && start.TrimStart("[{ \r\n\t") is ['"', ..]
                    && start.Contains("\":", StringComparison.Ordinal) => "JSON",
            _ => null,
        };
        string? archive = bytes switch
        {
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => "bzip2",
            [0xFD, (byte)'7', (byte)'z', (byte)'X', ..] => "xz",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "zstd",
            [0x1F, 0x8B, ..] => "gzip twice over",
            { Length: > 262 } when bytes[257..].StartsWith("ustar"u8) => "tar",
            _ => null,
        };
        return table is not null ? $"{table}, which is not read as a table. {Convert}"
            : archive is not null ? $"packed with {archive}. {Unpack}"
            : null;
    }
}
