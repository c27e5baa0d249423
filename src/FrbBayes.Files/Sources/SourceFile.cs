using System.Security.Cryptography;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Sources;

/// <summary>A file's bytes, unpacked if it is gzipped, with the name to call it by in messages.</summary>
internal sealed record SourceFile(string Path, byte[] Bytes)
{
    public InputFile Identity =>
        new(System.IO.Path.GetFileName(Path), Convert.ToHexStringLower(SHA256.HashData(Packed ?? Bytes)));

    private byte[]? Packed { get; init; }

    public static SourceFile Open(string path, long mostBytes)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException($"{path} is a folder, where a file is needed. Name a file in it.");
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var file = new SourceFile(
                path,
                ReadAll(stream, mostBytes)
                    ?? throw new InputException(
                        $"{path} is larger than the limit of {mostBytes >> 20} MiB. Check that it is the right file, or "
                            + "leave out what is not needed."
                    )
            );
            return Gzip.Holds(file) ? new SourceFile(path, Gzip.Unpack(file, mostBytes)) { Packed = file.Bytes } : file;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file {path.Quoted()}.{SuggestSibling(path)} Check the name and the folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {error.Message} Check its permissions.");
        }
    }

    /// <summary>A file that is embedded in the library, or null.</summary>
    public static SourceFile? Bundled(string name)
    {
        using Stream? stream = typeof(SourceFile).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : new SourceFile(name, ReadAll(stream, Limits.TableBytes)!);
    }

    /// <summary>The path of a file that this one names, which is relative to this one's folder.</summary>
    public string Beside(string name)
    {
        string path = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", name.Replace('\\', '/'));
        if (System.Text.Ascii.IsValid(name) || File.Exists(path) || !Directory.Exists(FolderOf(path)))
            return path;

        // macOS stores the accents in a file's name apart from their letters.
        string wanted = Names.Decomposed(System.IO.Path.GetFileName(path));
        return Array.Find(Directory.GetFiles(FolderOf(path)), other =>
            Names.Decomposed(System.IO.Path.GetFileName(other)) == wanted
        ) ?? path;
    }

    public static string FolderOf(string path) => System.IO.Path.GetDirectoryName(path) is { Length: > 0 } folder ? folder : ".";

    public InputException Refusal(string problem) => new($"{Path}: {problem}");

    public InputException Damage(string format, string what) =>
        Refusal($"this {format} is damaged: {what.TrimEnd('.')}. Mend it, or fetch or save it again.");

    // A pipe has no length, so the limit is also kept while reading.
    private static byte[]? ReadAll(Stream stream, long mostBytes)
    {
        long expected = stream.CanSeek ? stream.Length : 0;
        if (expected > mostBytes)
            return null;
        using var copy = new MemoryStream((int)expected);
        var block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0; copy.Write(block, 0, read))
        {
            if (copy.Length + read > mostBytes)
                return null;
        }

        return copy.Length == copy.Capacity ? copy.GetBuffer() : copy.ToArray();
    }

    private static string SuggestSibling(string path)
    {
        string folder = FolderOf(path);
        return Directory.Exists(folder)
            ? Spelling.Suggest(
                System.IO.Path.GetFileName(path),
                new DirectoryInfo(folder).EnumerateFileSystemInfos().Take(1000).Select(entry => entry.Name)
            )
            : "";
    }
}
