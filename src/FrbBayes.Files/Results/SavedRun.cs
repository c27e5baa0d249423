using System.Text;
using System.Text.Json;
using FrbBayes.Analyses.Calibrate;
using FrbBayes.Files.Output;

namespace FrbBayes.Files.Results;

/// <summary>What decides a calibration's replicates. A folder takes replicates of one manifest only.</summary>
internal sealed record RunManifest(int Format, long Seed, IReadOnlyDictionary<string, string> Options);

/// <summary>
/// A calibration's folder. Each process appends finished replicates to a journal of its own, a line each, so that nothing
/// needs a lock, even on a network file system, and a kill costs at most an unfinished line.
/// </summary>
internal sealed class SavedRun : IDisposable
{
    private const string ManifestName = "run.json";
    private const string MergedName = "replicates.jsonl";
    private const string JournalFolder = "journals";
    private const int Format = 1;
    private readonly string folder;
    private readonly Experiment experiment;
    private readonly Lock gate = new();
    private FileStream? journal;

    /// <summary>
    /// Claims the folder for a run, or joins the run that is there. Without a seed of its own it takes that run's.
    /// </summary>
    public SavedRun(string folder, Experiment experiment, bool seedWasGiven)
    {
        this.folder = folder;
        this.experiment = experiment;
        IReadOnlyDictionary<string, string> options = RunIdentity.Of(experiment);
        long seed = experiment.Study.Seed;
        string path = Path.Combine(folder, ManifestName);
        byte[] own = Encoding.UTF8.GetBytes(ResultJson.Write(new RunManifest(Format, seed, options)));
        if (!File.Exists(path))
            Claim(path, own);

        RunManifest saved = ReadManifest(path, own);
        List<string> differences =
        [
            .. options
                .Keys.Union(saved.Options.Keys)
                .Where(key => options.GetValueOrDefault(key) != saved.Options.GetValueOrDefault(key))
                .Select(key =>
                    key == "data"
                        ? "the data"
                        : $"{key} (there {saved.Options.GetValueOrDefault(key, "").Quoted()}, here "
                            + $"{options.GetValueOrDefault(key, "").Quoted()})"
                ),
        ];
        if (seedWasGiven && saved.Seed != seed)
            differences.Add($"--seed (there {saved.Seed}, here {seed})");
        if (differences.Count > 0)
        {
            throw new InputException(
                $"{folder} holds a run that differs in {Prose.List(differences)}. Repeat that run's command to resume it, or "
                    + "give --out another folder."
            );
        }

        Seed = saved.Seed;
    }

    public long Seed { get; }

    /// <summary>
    /// The replicates saved so far. A line that a kill cut short, or that is otherwise damaged, is computed again.
    /// </summary>
    public Dictionary<int, Replicate> Load()
    {
        var replicates = new Dictionary<int, Replicate>();
        foreach (string path in Journals().Append(Path.Combine(folder, MergedName)))
        {
            foreach (Replicate replicate in Lines(path).Select(Parse).OfType<Replicate>().Where(experiment.Recognises))
                replicates[replicate.Index] = replicate;
        }

        return replicates;
    }

    public void Save(Replicate replicate)
    {
        byte[] line = Encoding.UTF8.GetBytes(Line(replicate) + "\n");
        lock (gate)
        {
            // Unbuffered, so that a line is with the operating system as soon as its replicate is done.
            journal ??= new FileStream(
                Path.Combine(
                    Directory.CreateDirectory(Path.Combine(folder, JournalFolder)).FullName,
                    $"{Guid.NewGuid():N}.jsonl"
                ),
                FileMode.CreateNew,
                FileAccess.Write,
                FileShare.ReadWrite | FileShare.Delete,
                0
            );
            journal.Write(line);
        }
    }

    /// <summary>
    /// Replaces the journals with one file in order of index, so that every route to a finished run leaves the same bytes.
    /// </summary>
    public void Merge(IReadOnlyList<Replicate> all)
    {
        Dispose();
        OutputFolder.Replace(folder, MergedName, writer =>
        {
            foreach (Replicate replicate in all)
                writer.WriteLine(Line(replicate));
        });
        if (Directory.Exists(Path.Combine(folder, JournalFolder)))
            Directory.Delete(Path.Combine(folder, JournalFolder), recursive: true);
    }

    public void Dispose() => journal?.Dispose();

    private static string Line(Replicate replicate) => JsonSerializer.Serialize(replicate, ResultJson.Compact.Replicate);

    private static Replicate? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize(line, ResultJson.Compact.Replicate);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static IEnumerable<string> Lines(string path)
    {
        if (!File.Exists(path))
            yield break;
        using var reader = new StreamReader(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        );
        while (reader.ReadLine() is { } line)
            yield return line;
    }

    // Shards start together. Creating a file that must not exist is atomic, so exactly one of them writes the manifest.
    private static void Claim(string path, byte[] manifest)
    {
        OutputFolder.CreateFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, 0);
            stream.Write(manifest);
            stream.Flush(flushToDisk: true);
        }
        catch (IOException) when (File.Exists(path))
        {
            // Another shard won.
        }
    }

    // A run that was killed, or ran out of disk, between making the file and filling it. The lock picks one successor.
    private void ClaimIfEmpty(string path, byte[] manifest)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0);
        if (new StreamReader(stream).ReadToEnd().AsSpan().Trim("\0 \r\n").Length > 0)
            return;

        // Nothing says what options any saved replicates had, so they are kept out of this run.
        foreach (string orphan in Journals().Append(Path.Combine(folder, MergedName)).Where(File.Exists))
        {
            string kept = Directory.CreateDirectory(Path.Combine(folder, "unclaimed")).FullName;
            File.Move(orphan, Path.Combine(kept, $"{Guid.NewGuid():N}.jsonl"));
        }

        stream.SetLength(0);
        stream.Write(manifest);
        stream.Flush(flushToDisk: true);
    }

    private RunManifest ReadManifest(string path, byte[] own)
    {
        // The winner may still be writing it.
        for (int attempt = 0; attempt < 30; attempt++, Thread.Sleep(100))
        {
            try
            {
                if (attempt >= 10)
                    ClaimIfEmpty(path, own);
                RunManifest? manifest = JsonSerializer.Deserialize(string.Concat(Lines(path)), ResultJson.Indented.RunManifest);
                return manifest?.Format == Format
                    ? manifest
                    : throw new InputException($"{path} was written by a later FrbBayes. Upgrade, or give --out another folder.");
            }
            catch (Exception error) when (error is JsonException || (error is IOException && attempt < 29))
            {
                // Tried again after a pause.
            }
        }

        throw new InputException($"{path} is damaged, or is not a calibration's. Restore it, or give --out another folder.");
    }

    private string[] Journals() =>
        Path.Combine(folder, JournalFolder) is var path && Directory.Exists(path) ? Directory.GetFiles(path, "*.jsonl") : [];
}
