using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Sources;

/// <summary>What reading a set of files has found so far: problems, assumptions, and the files themselves.</summary>
internal sealed class Reading
{
    /// <summary>The code of the note that records --map. It names no path, so that a saved run can be compared by it.</summary>
    public const string MapCode = "mapped-columns";

    public Problems Problems { get; } = new();

    public List<Warning> Notes { get; } = [];

    public List<InputFile> Inputs { get; } = [];

    /// <summary>
    /// The decimal mark that earlier tables showed, by their delimiter, for a table that does not show its own.
    /// </summary>
    public Dictionary<char, DecimalMark> DecimalMarks { get; } = [];

    public WidthConversion? Conversion { get; set; }

    public SourceFile Record(SourceFile file)
    {
        if (file.Identity is var identity && !Inputs.Contains(identity))
            Inputs.Add(identity);
        return file;
    }

    public void Note(string code, string message)
    {
        if (new Warning(code, message) is var note && !Notes.Contains(note))
            Notes.Add(note);
    }
}
