using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Formats;

/// <summary>What a FITS, VOTable, ECSV or CDS file declares about a column, beside its name and its unit.</summary>
internal sealed record Declaration
{
    /// <summary>The MJD of Julian date 0.</summary>
    public const double JulianOrigin = -2_400_000.5;

    public const double UnixOrigin = 40_587;

    public static Declaration None { get; } = new();

    /// <summary>Whether its numbers have 32 bits, which hold an MJD to 337 s.</summary>
    public bool IsSinglePrecision { get; init; }

    public TimeScale Scale { get; init; }

    /// <summary>If it holds instants, the MJD from which they are counted.</summary>
    public double? OriginMjd { get; init; }

    /// <summary>If it holds instants and has no unit of its own, the one that the file gives all its times.</summary>
    public string TimeUnit { get; init; } = "";
}
