namespace FrbBayes.Files.Sources;

/// <summary>
/// Sizes past which a file is refused at once, rather than read slowly or not at all. docs/formats.md lists them.
/// </summary>
internal static class Limits
{
    public const long TableBytes = 256L << 20,
        MapBytes = 600L << 20,
        PriorBytes = 1L << 20,
        WorkbookUnpackedBytes = 1L << 30;
    public const int Rows = 5_000_000,
        Columns = 1000,
        Cells = 60_000_000,
        LineLength = 1_000_000,
        LinesBeforeHeader = 200;
    public const int HeaderLength = 1_000_000,
        Nesting = 32,
        PriorStatements = 200;
    public const int MapPixels = 8192 * 8192,
        EfficiencyRows = 10_000,
        ProfileRows = 100_000;
}
