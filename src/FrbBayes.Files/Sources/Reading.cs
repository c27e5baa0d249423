using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Sources;

/// <summary>What reading a set of files has found so far: problems, assumptions, and the files themselves.</summary>
internal sealed class Reading
{
    /// <summary>The code of the note that records --map. It names no path, so that a saved run can be compared by it.</summary>
    public const string MapCode = "mapped-columns";

    private readonly Dictionary<(string Code, string Wording), Cause> causes = [];

    public Problems Problems { get; } = new();

    public List<Warning> Notes { get; } = [];

    public List<InputFile> Inputs { get; } = [];

    /// <summary>
    /// The decimal mark that earlier tables showed, by their delimiter, for a table that does not show its own.
    /// </summary>
    public Dictionary<char, DecimalMark> DecimalMarks { get; } = [];

    /// <summary>What was found in columns that only some models use.</summary>
    public List<Reading> SecondLooks { get; } = [];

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

    /// <summary>Says a cause once, however many tables and columns it touches.</summary>
    /// <param name="code">The warning's.</param>
    /// <param name="place">The table.</param>
    /// <param name="item">What in it is touched.</param>
    /// <param name="wording">The message, around a list of all the items.</param>
    public void NoteOnce(string code, string place, string item, Func<string, string> wording)
    {
        (string, string) key = (code, wording(""));
        if (!causes.TryGetValue(key, out Cause? cause))
        {
            cause = new Cause(Notes.Count, [], []);
            causes[key] = cause;
            Notes.Add(new Warning(code, ""));
        }

        bool isNewPlace = cause.Places.TryAdd(place, true);
        bool isNewItem = cause.Items.TryAdd(item, true);
        if (!isNewPlace && !isNewItem)
            return;
        string items = Prose.List(cause.Items.Keys, 20);
        Notes[cause.Index] = new Warning(code, $"{Prose.List(cause.Places.Keys)}: {wording(items)}");
    }

    /// <summary>The same for a remark on a whole file.</summary>
    public void NoteOnce(string code, string place, string remark) => NoteOnce(code, place, "", _ => remark);

    private sealed record Cause(int Index, OrderedDictionary<string, bool> Places, OrderedDictionary<string, bool> Items);
}
