using FrbBayes.Files.Output;
using FrbBayes.Files.Results;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files;

/// <summary>What an import kept, dropped and assumed.</summary>
public sealed class ImportResult
{
    private readonly List<Warning> notes;

    internal ImportResult(Reading reading)
    {
        Inputs = reading.Inputs;
        notes = reading.Notes;
    }

    /// <summary>The version of the result's JSON layout.</summary>
    public int Format { get; } = 1;

    /// <summary>The size of the data folder.</summary>
    public DataSummary Data { get; internal set; } = new(0, 0);

    /// <summary>What went into the folder.</summary>
    public IReadOnlyList<string> Kept => KeptLines;

    /// <summary>What was left out, and why.</summary>
    public IReadOnlyList<string> Dropped => DroppedLines;

    /// <summary>What was taken for granted.</summary>
    public IReadOnlyList<string> Assumed => AssumedLines;

    /// <summary>The files that were read, and their hashes.</summary>
    public IReadOnlyList<InputFile> Inputs { get; }

    /// <summary>What to know before using the folder: the doubts, worst first, and then the notes.</summary>
    public IReadOnlyList<Warning> Warnings => notes.WorstFirst();

    /// <summary>The codes of those of the <see cref="Warnings"/> that are only notes.</summary>
    public IReadOnlyList<string> NoteCodes => Warnings.NoteCodes();

    internal List<string> KeptLines { get; } = [];

    internal List<string> DroppedLines { get; } = [];

    internal List<string> AssumedLines { get; } = [];

    /// <summary>This record as JSON, as it stands in import.json.</summary>
    public string ToJson() => ResultJson.Write(this);

    /// <summary>Writes the tables and this record together.</summary>
    internal ImportResult Save(string folder, Action<OutputFolder> writeTables)
    {
        const string Marker = "import.json";
        using var output = OutputFolder.ForData(folder, Marker);
        writeTables(output);
        output.WriteText(Marker, ToJson());
        output.Commit();
        return this;
    }
}
