using System.IO.Compression;

namespace FrbBayes.Files.Tests;

/// <summary>Takes a part out of a zipped workbook, and puts another in.</summary>
internal static class Workbooks
{
    public static byte[] Part(byte[] book, string name)
    {
        using var archive = new ZipArchive(new MemoryStream(book));
        using var part = new MemoryStream();
        archive.GetEntry(name)!.Open().CopyTo(part);
        return part.ToArray();
    }

    public static byte[] With(byte[] book, string name, byte[] part)
    {
        using var copy = new MemoryStream();
        copy.Write(book);
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Update))
        {
            archive.GetEntry(name)!.Delete();
            using Stream entry = archive.CreateEntry(name).Open();
            entry.Write(part);
        }

        return copy.ToArray();
    }
}
