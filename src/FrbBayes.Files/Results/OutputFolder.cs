using System.Text;
using System.Text.Json;

namespace FrbBayes.Files.Results;

/// <summary>
/// Writes a run's files out of sight, and renames them into place only when all are complete. A run that fails or is
/// interrupted before then leaves earlier results as they were, and no file is ever half written.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    public const string SummaryName = "summary.json";
    private const string StagingPrefix = ".frbbayes-staging-";

    // What an earlier run of the same command may have written, and which would mislead if it outlived that run.
    private static readonly string[] ResultPatterns =
    [
        "draws.csv",
        "posterior.nc",
        "stan/chain-*.csv",
        .. ((string[])["rate", "survival", "corner", "intervals", "traces", "priors", "counts", "calibration"]).SelectMany(
            figure => (string[])[$"figures/{figure}.png", $"figures/{figure}.svg"]
        ),
    ];

    private readonly string folder,
        staging;
    private readonly string[] stalePatterns;
    private readonly List<string> written = [];

    private OutputFolder(string folder, string[] stalePatterns)
    {
        (this.folder, this.stalePatterns) = (folder, stalePatterns);
        staging = Path.Combine(folder, StagingPrefix + Path.GetRandomFileName());
    }

    /// <summary>
    /// A folder for one command's results. It refuses to replace those of another command, or of another program.
    /// </summary>
    public static OutputFolder ForResults(string folder, string command)
    {
        string summary = Path.Combine(Usable(folder), SummaryName);
        if (!File.Exists(summary))
            return new OutputFolder(folder, []);
        string? earlier = CommandOf(summary);
        return earlier == command
            ? new OutputFolder(folder, ResultPatterns)
            : throw new InputException(
                $"{folder} holds {(earlier is null ? $"a {SummaryName} that is not ours" : $"the results of {earlier}")}, "
                    + "which would be lost. Give --out another folder."
            );
    }

    /// <summary>
    /// A folder for data. Tables that are already there are replaced only if <paramref name="marker"/> shows that they were made
    /// the same way.
    /// </summary>
    public static OutputFolder ForData(string folder, string? marker)
    {
        bool holdsData =
            Directory.Exists(Usable(folder)) && DataFiles.Find(folder, "surveys").Concat(DataFiles.Find(folder, "bursts")).Any();
        return holdsData && (marker is null || !File.Exists(Path.Combine(folder, marker)))
            ? throw new InputException($"{folder} already holds data, which would be lost. Give --out another folder.")
            : new OutputFolder(folder, holdsData ? ["beam-*.csv", "efficiency-*.csv"] : []);
    }

    /// <summary>For files that join a folder's others and make none of them stale.</summary>
    public static OutputFolder Beside(string folder) => new(folder, []);

    public void Write(string name, Action<Stream> write)
    {
        string path = Path.Combine(staging, name);
        CreateFolder(Path.GetDirectoryName(path)!);
        using (var stream = new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16))
        {
            write(stream);
            stream.Flush(flushToDisk: true);
        }

        written.Add(name);
    }

    public void WriteText(string name, string text) => Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void WriteLines(string name, Action<TextWriter> write) => Write(name, stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    public void Commit()
    {
        HashSet<string> fresh = [.. written.Select(name => Path.GetFullPath(Path.Combine(folder, name)))];
        foreach (string path in fresh)
            CreateFolder(Path.GetDirectoryName(path)!);
        foreach (string name in written)
            File.Move(Path.Combine(staging, name), Path.Combine(folder, name), overwrite: true);

        IEnumerable<string> earlier = stalePatterns
            .Where(pattern => Directory.Exists(Path.GetDirectoryName(Path.Combine(folder, pattern))))
            .SelectMany(pattern => Directory.GetFiles(folder, pattern));
        foreach (string stale in earlier.Where(path => !fresh.Contains(Path.GetFullPath(path))))
            File.Delete(stale);

        // What killed runs left half done. A day's wait spares a run that is still writing.
        foreach (
            string abandoned in Directory
                .GetDirectories(folder, StagingPrefix + "*")
                .Where(path => Directory.GetLastWriteTimeUtc(path) < DateTime.UtcNow.AddDays(-1))
        )
        {
            Directory.Delete(abandoned, recursive: true);
        }
    }

    public void Dispose()
    {
        if (Directory.Exists(staging))
            Directory.Delete(staging, recursive: true);
    }

    public static void CreateFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The output folder cannot be written: {error.Message} Give --out another folder.");
        }
    }

    private static string Usable(string folder) =>
        string.IsNullOrWhiteSpace(folder) || File.Exists(folder)
            ? throw new InputException(
                $"--out must name a folder, and {folder.Quoted()} is {(File.Exists(folder) ? "a file" : "empty")}. Give another."
            )
            : folder;

    private static string? CommandOf(string summary)
    {
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllBytes(summary));
            return json.RootElement.GetProperty("command").GetString();
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }
}
