using FrbBayes.Files.Data;
using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Repeaters;

/// <summary>A column that both tables have, such as the telescope, with values in common.</summary>
/// <param name="InSessions">Its header there.</param>
/// <param name="InBursts">Its header there.</param>
/// <param name="Known">The values that the sessions have.</param>
internal sealed record SharedLabel(Heading InSessions, Heading InBursts, HashSet<string> Known)
{
    /// <summary>Empty if the row does not say.</summary>
    public static string Of(RawRow row, Heading heading) =>
        CellText.IsMissing(row[heading.Position]) ? "" : Row.AsName(row[heading.Position]);

    public bool Agree(RawRow session, RawRow burst)
    {
        string ofSession = Of(session, InSessions);
        string ofBurst = Of(burst, InBursts);
        return ofSession.Length == 0 || ofBurst.Length == 0 || Names.AreSame(ofSession, ofBurst);
    }
}

/// <summary>The columns that name a row's telescope or its source.</summary>
internal static class Labels
{
    private static readonly string[] TelescopeWords = ["telescope", "instrument", "receiver", "site", "station", "dish"];
    private static readonly string[] SourceWords =
        ["source", "src", "repeater", "repeaterof", "repeaterofobjid", "target", "object"];

    /// <summary>Notes those that both tables have and that cannot be used.</summary>
    public static SharedLabel[] Telescopes(Table sessions, Table bursts)
    {
        SharedLabel[] pairs = Pairs(sessions, bursts, TelescopeWords);
        foreach (SharedLabel label in pairs.Where(label => IsOneColumn(label) && !HasValueInCommon(label, bursts)))
        {
            string ofBursts = Prose.List(Values(bursts, label.InBursts).Select(Prose.Quoted), 3);
            string difference =
                $"{label.InBursts.Name.Quoted()} (the bursts have {ofBursts}, the sessions "
                + $"{Prose.List(label.Known.Select(Prose.Quoted), 3)})";
            bursts.Reading.NoteOnce("unmatched-telescopes", bursts.Raw.Place, difference, all =>
                $"the tables share no value in {all}, so bursts were given to sessions by time alone. Spell the names alike, "
                    + "and check that the sessions are those in which these bursts were found."
            );
        }

        return Usable(pairs, bursts);
    }

    public static SharedLabel[] Sources(Table sessions, Table bursts) => Usable(Pairs(sessions, bursts, SourceWords), bursts);

    /// <summary>Looks at the rows of each table that are fitted.</summary>
    public static Warning? SeveralSources(params (Table Table, List<RawRow> Rows)[] tables)
    {
        var found = (
            from each in tables
            from heading in Find(each.Table, SourceWords)
            let names = SourcesIn(each.Rows, heading)
            where names.Length > 1
            select (each.Table.Raw.Place, heading.Name, Sources: names)
        ).ToArray();
        if (found.Length == 0)
            return null;
        IEnumerable<string> places = found.Select(column =>
            $"{column.Name.Quoted()} in {column.Place} holds {Prose.List(column.Sources.Select(Prose.Quoted), 3)}"
        );
        return new Warning(
            "several-sources",
            $"The rows are of several sources, and a fit takes them for one: {string.Join("; ", places)}. Choose one, "
                + $"as with {new Condition(found[0].Name, found[0].Sources[0])}, and give only the sessions on it."
        );
    }

    // FRB 121102 became FRB 20121102A.
    private static string AsNamedToday(string name)
    {
        string folded = RepeatedBursts.Folded(name);
        return folded.Length == 6 && folded.All(char.IsAsciiDigit) ? $"20{folded}A" : folded;
    }

    // The commonest first, but CHIME's −9999, which stands for every source that does not repeat, last.
    private static string[] SourcesIn(List<RawRow> rows, Heading heading)
    {
        IEnumerable<string> names = rows.Select(row => SharedLabel.Of(row, heading)).Where(name => name.Length > 0);
        static bool IsCode(string name) => ColumnText.Number(name) is { } number && CellText.IsSentinel(number);
        return
        [
            .. names
                .GroupBy(AsNamedToday)
                .OrderByDescending(source => IsCode(source.Key) ? 0 : source.Count())
                .Select(source => source.First()),
        ];
    }

    private static SharedLabel[] Pairs(Table sessions, Table bursts, string[] words) =>
        [
            .. from inSessions in Find(sessions, words)
               from inBursts in Find(bursts, words)
               select new SharedLabel(inSessions, inBursts, Values(sessions, inSessions)),
        ];

    // One table's telescope may be the other's instrument, unless either has its namesake there.
    private static SharedLabel[] Usable(SharedLabel[] pairs, Table bursts)
    {
        SharedLabel[] alike = Array.FindAll(pairs, IsOneColumn);
        bool IsFree(SharedLabel label) =>
            !alike.Any(other => other.InSessions == label.InSessions || other.InBursts == label.InBursts);
        return [.. alike.Concat(pairs.Where(IsFree)).Where(label => HasValueInCommon(label, bursts))];
    }

    private static bool IsOneColumn(SharedLabel label) => WordOf(label.InSessions) == WordOf(label.InBursts);

    private static bool HasValueInCommon(SharedLabel label, Table bursts) => label.Known.Overlaps(Values(bursts, label.InBursts));

    private static HashSet<string> Values(Table table, Heading heading) =>
        new(table.Layout.Values(heading.Position).Select(Row.AsName), Names.Comparer);

    private static IEnumerable<Heading> Find(Table table, string[] words) =>
        table.Layout.Headings.Where(heading =>
            !heading.IsIgnored && words.Contains(WordOf(heading)) && table.Layout.Values(heading.Position).Any()
        );

    private static string WordOf(Heading heading)
    {
        if (heading.Means(SourceSchemas.Telescope))
            return SourceSchemas.Telescope.Key;
        string letters = string.Concat(HeaderWords.Of(heading.Name));
        return letters.EndsWith("name", StringComparison.Ordinal) ? letters[..^"name".Length] : letters;
    }
}
