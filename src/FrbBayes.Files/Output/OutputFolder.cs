using System.Text;
using System.Text.Json;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Output;

/// <summary>
/// Writes a run's files out of sight, and renames them into place only when all are complete. A run that fails or is
/// interrupted before then leaves earlier results as they were, and no file is ever half written. An earlier run's files
/// go, unless they were edited; any other file that is in the way moves to a folder called replaced-1, replaced-2 and so on.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    public const string SummaryName = "summary.json";
    private const string StagingPrefix = ".frbbayes-staging-";

    private readonly string folder;
    private readonly string staging;
    private readonly string? marker;
    private readonly List<string> written = [];

    // Held while the staging folder grows or is moved into place, so that an exit comes before or after.
    private readonly Lock gate = new();
    private string prefix = "";

    private OutputFolder(string folder, string? marker)
    {
        this.folder = folder;
        this.marker = marker;
        staging = Path.Combine(folder, StagingPrefix + Path.GetRandomFileName());
        AppDomain.CurrentDomain.ProcessExit += Abandon;
    }

    // Data and their results can share a folder.
    private string ListName => marker == SummaryName ? ".frbbayes-results" : ".frbbayes-data";

    /// <summary>
    /// A folder for one command's results. It refuses to replace those of another command, or of another program.
    /// </summary>
    public static OutputFolder ForResults(string folder, string command)
    {
        string summary = Path.Combine(Usable(folder), SummaryName);
        if (!File.Exists(summary))
            return new OutputFolder(folder, SummaryName);
        string? earlier = CommandOf(summary);
        return earlier == command
            ? new OutputFolder(folder, SummaryName)
            : throw new InputException(
                $"{folder} holds {(earlier is null ? $"a {SummaryName} that is not ours" : $"the results of {earlier}")}, "
                    + "which would be lost. Give --out another folder."
            );
    }

    /// <summary>
    /// A folder for data. Tables that are already there are replaced only if <paramref name="marker"/> shows that they were made
    /// the same way.
    /// </summary>
    public static OutputFolder ForData(string folder, string? marker) =>
        HoldsData(Usable(folder)) && (marker is null || !File.Exists(Path.Combine(folder, marker)))
            ? throw new InputException($"{folder} already holds data, which would be lost. Give --out another folder.")
            : new OutputFolder(folder, marker);

    public static bool HoldsData(string folder) =>
        Directory.Exists(folder)
        && Array.Exists(["surveys", "sessions", "bursts"], table => TableFiles.In(folder, table).HasTable);

    /// <summary>Replaces one file in a single step, so that whoever reads it meanwhile finds the old or the new.</summary>
    public static void Replace(string folder, string name, Action<TextWriter> write)
    {
        using var output = new OutputFolder(folder, null);
        output.WriteLines(name, write);
        File.Move(Path.Combine(output.staging, "new", name), Path.Combine(folder, name), overwrite: true);
    }

    /// <summary>Whatever is written meanwhile goes into a subfolder.</summary>
    public void Within(string subfolder, Action write)
    {
        prefix = subfolder + "/";
        write();
        prefix = "";
    }

    public void Write(string name, Action<Stream> write)
    {
        name = prefix + name;
        string path = Path.Combine(staging, "new", name);
        using (FileStream stream = Create(path))
        {
            write(stream);
            stream.Flush(flushToDisk: true);
        }

        if (!written.Contains(name))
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
        HashSet<string> earlier = [];
        if (marker is not null)
        {
            earlier = [.. FileList.Unchanged(folder, ListName, marker), ListName];
            WriteText(ListName, string.Concat(written.Select(name => FileList.Line(Path.Combine(staging, "new", name), name))));
        }

        // The marker leaves first and arrives last, so a folder that has one has its whole run.
        string hidden = Path.GetFileName(staging);
        string replaced = Enumerable
            .Range(1, int.MaxValue)
            .Select(n => $"replaced-{n}")
            .First(name => !Path.Exists(Path.Combine(folder, name)));
        IEnumerable<Changeover.Move> leaving = earlier
            .Union(written)
            .Where(name => File.Exists(Path.Combine(folder, name)))
            .OrderBy(name => name != marker)
            .Select(name => new Changeover.Move(name, earlier.Contains(name) ? $"{hidden}/old/{name}" : $"{replaced}/{name}"));
        IEnumerable<Changeover.Move> arriving = written
            .OrderBy(name => name == marker)
            .Select(name => new Changeover.Move($"{hidden}/new/{name}", name));
        foreach (string name in written)
            CreateFolder(Path.GetDirectoryName(Path.Combine(folder, name))!);
        lock (gate)
            Changeover.Run(folder, staging, [.. leaving, .. arriving]);

        // What killed runs left half written. A day's wait spares a run that is still writing.
        foreach (string other in Directory.GetDirectories(folder, StagingPrefix + "*"))
        {
            if (Directory.GetLastWriteTimeUtc(other) < DateTime.UtcNow.AddDays(-1) && !Changeover.IsUnfinished(other))
                Directory.Delete(other, recursive: true);
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= Abandon;
        lock (gate)
        {
            if (Directory.Exists(staging) && !Changeover.IsUnfinished(staging))
                Directory.Delete(staging, recursive: true);
        }
    }

    public static void CreateFolder(string path)
    {
        if (File.Exists(path))
            throw new InputException($"The file {path} stands where a folder must go. Move it, or give --out another folder.");
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The output folder cannot be written: {error.Message} Give --out another folder.");
        }
    }

    private FileStream Create(string path)
    {
        lock (gate)
        {
            CreateFolder(Path.GetDirectoryName(path)!);
            return new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.Delete, 1 << 16);
        }
    }

    // The process is ending, as on Ctrl-C. The gate is never opened again, so the writer cannot start another file.
    private void Abandon(object? sender, EventArgs exit)
    {
        gate.Enter();
        Dispose();
    }

    // A run that was killed among its renames is undone first, so that the folder is judged by a whole run.
    private static string Usable(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new InputException(
                $"--out must name a folder, and {folder.Quoted()} is {(File.Exists(folder) ? "a file" : "empty")}. Give another."
            );
        }

        for (string? above = Path.GetDirectoryName(folder); above is { Length: > 0 }; above = Path.GetDirectoryName(above))
        {
            if (File.Exists(above))
                throw new InputException($"{folder} cannot be made, as {above.Quoted()} is a file. Give --out another folder.");
        }

        foreach (string other in Directory.Exists(folder) ? Directory.GetDirectories(folder, StagingPrefix + "*") : [])
        {
            if (Changeover.IsUnfinished(other) && Changeover.TryRecover(folder, other))
                Directory.Delete(other, recursive: true);
        }

        return folder;
    }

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
