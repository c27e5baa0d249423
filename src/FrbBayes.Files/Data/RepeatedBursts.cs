using System.Text.RegularExpressions;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Watches a bursts table for several rows of one burst, or of one source. Either inflates the sky's rate.</summary>
internal sealed partial class RepeatedBursts(Table table)
{
    // What catalogues call a burst's name, when they have no column that is read as one.
    private static readonly string[] NameKeys =
    [
        "frb_id", "burst_id", "event", "event_id", "event_name", "source_name", "object", "object_name", "designation", "id",
    ];

    // TNS and CHIME give each repeat a name of its own, and name its source in one of these.
    private static readonly string[] SourceKeys = ["repeater_of_objid", "repeater_of", "repeater_name"];

    private readonly int? sourcePosition = FirstOf(table, SourceKeys);
    private readonly Dictionary<(SurveyDraft? Survey, string Name), int> firstLines = [];
    private readonly List<string> repeats = [];
    private readonly Dictionary<string, int> rowsBySource = [];
    private readonly OrderedDictionary<string, string> repeaters = [];
    private string noSource = "none";

    public int? NamePosition { get; } =
        table.Layout.Known.GetValueOrDefault(BurstSchema.Name)?.Position ?? FirstOf(table, NameKeys);

    /// <summary>Whether an earlier row has this burst's name.</summary>
    public bool IsRepeat(Row row, SurveyDraft survey)
    {
        string name = NamePosition is { } position && !CellText.IsMissing(row.Raw[position]) ? Row.AsName(row.Raw[position]) : "";
        string folded = Folded(name);

        // Each survey may have its own B1, but a name with a date in it is one burst wherever it stands.
        SurveyDraft? scope = folded.Count(char.IsAsciiDigit) >= 6 && folded is [>= '0' and <= '9', ..] ? null : survey;
        if (folded.Length == 0 || firstLines.TryAdd((scope, folded), row.Raw.Line))
        {
            SeeSource(row, name);
            return false;
        }

        repeats.Add($"{name.Quoted()} ({Lines(firstLines[(scope, folded)], row.Raw.Line)})");
        return true;
    }

    public void Report(bool repeatsWereDropped)
    {
        if (repeats.Count > 0)
        {
            string outcome = repeatsWereDropped
                ? "Only the first row of each name was kept."
                : "Each row was counted as a burst. Keep one row for each, or add --first-of-each-name.";
            table.Reading.Note("repeated-name", $"{table.Raw.Place}: rows share a name: {Prose.List(repeats)}. {outcome}");
        }

        NoteOldAndNewNames();
        NoteSources();
    }

    private static int? FirstOf(Table table, string[] keys) =>
        keys.Where(table.Layout.Others.ContainsKey).Select(key => (int?)table.Layout.Others[key]).FirstOrDefault();

    /// <summary>A name without case, spaces or the prefix FRB.</summary>
    public static string Folded(string name)
    {
        string folded = string.Concat(Names.Decomposed(name).ToUpperInvariant().Where(c => !char.IsWhiteSpace(c) && c != '_'));
        return folded.StartsWith("FRB", StringComparison.Ordinal) ? folded[3..].TrimStart('-') : folded;
    }

    private string Lines(int first, int second) => $"{table.Raw.RowWord}s {first} and {second}";

    // A source's first burst has the source's name, and may leave the column empty.
    private void SeeSource(Row row, string name)
    {
        if (sourcePosition is not { } position)
            return;
        string cell = row.Raw[position];
        bool isCode = ColumnText.Number(cell) is { } number && CellText.IsSentinel(number);
        if (isCode)
            noSource = cell;
        bool isRepeater = !isCode && !CellText.IsMissing(cell);
        string source = Folded(isRepeater ? Row.AsName(cell) : name);
        rowsBySource[source] = rowsBySource.GetValueOrDefault(source) + 1;
        if (isRepeater)
            repeaters.TryAdd(source, Row.AsName(cell));
    }

    // FRB 121102 became 20121102A, but 190608 became 20190608B, and 20190608A is another burst. So neither row is dropped.
    private void NoteOldAndNewNames()
    {
        var pairs = new List<string>();
        foreach (((SurveyDraft? _, string name), int line) in firstLines)
        {
            if (DatedName().Match(name) is not { Success: true } dated)
                continue;
            string date = dated.Groups["date"].Value;
            string letters = dated.Groups["letters"].Value;
            string[] shorterForms = letters.Length == 0 ? [date] : [date, date + letters, "20" + date];
            foreach (string other in shorterForms)
            {
                if (other != name && firstLines.TryGetValue((null, other), out int otherLine))
                    pairs.Add($"{other} and {name} ({Lines(otherLine, line)})");
            }
        }

        if (pairs.Count > 0)
        {
            table.Reading.Note(
                "repeated-name",
                $"{table.Raw.Place}: these may be the old and the new name of one burst: {Prose.List(pairs)}. Each row was "
                    + "counted. If they are one burst, remove a row."
            );
        }
    }

    private void NoteSources()
    {
        string sources = Prose.List(
            repeaters
                .Where(source => rowsBySource[source.Key] > 1)
                .Select(source => $"{source.Value.Quoted()} ({rowsBySource[source.Key]} rows)")
        );
        if (sources.Length == 0)
            return;
        var cure = new Condition(table.Layout.Names[sourcePosition!.Value], noSource);
        bool leavesAny = table.Layout.Rows.Any(row => cure.Accepts(row[sourcePosition.Value], table.Mark));
        table.Reading.Note(
            "repeated-source",
            $"{table.Raw.Place}: repeats of one source were counted as separate events on the sky: {sources}. Keep one row for "
                + (leavesAny ? $"each source, or leave the repeats out with {cure}." : "each source.")
        );
    }

    [GeneratedRegex("^(20)?(?<date>[0-9]{2}[01][0-9][0-3][0-9])(?<letters>[A-Z]{0,3})$")]
    private static partial Regex DatedName();
}
