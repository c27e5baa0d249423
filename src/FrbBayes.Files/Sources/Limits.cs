namespace FrbBayes.Files.Sources;

/// <summary>
/// Sizes past which a file is refused at once, rather than read slowly or not at all. docs/formats.md lists them.
/// </summary>
internal static class Limits
{
    public const long TableBytes = 256L << 20;
    public const long MapBytes = 600L << 20;
    public const long PriorBytes = 1L << 20;
    public const long WorkbookUnpackedBytes = 1L << 30;
    public const int Rows = 5_000_000;
    public const int Columns = 1000;
    public const int Cells = 60_000_000;
    public const int LineLength = 1_000_000;
    public const int LinesBeforeHeader = 200;
    public const int HeaderLength = 1_000_000;
    public const int Nesting = 32;
    public const int PriorStatements = 200;
    public const int MapPixels = 8192 * 8192;
    public const int EfficiencyRows = 10_000;
    public const int ProfileRows = 100_000;
}
