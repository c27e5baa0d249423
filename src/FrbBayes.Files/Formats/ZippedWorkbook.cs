using System.IO.Compression;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>The zip archive that an xlsx or ods workbook is.</summary>
internal static class ZippedWorkbook
{
    public static bool Holds(SourceFile file) => file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    public static ZipArchive Open(SourceFile file)
    {
        // The zip reader stops each entry at its declared size, so the sum bounds what can be unpacked.
        var archive = new ZipArchive(new MemoryStream(file.Bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) <= Limits.WorkbookUnpackedBytes)
            return archive;
        archive.Dispose();
        throw file.Refusal(
            $"this workbook unpacks to more than the limit of {Limits.WorkbookUnpackedBytes >> 20} MiB. Save the sheet as CSV."
        );
    }
}
