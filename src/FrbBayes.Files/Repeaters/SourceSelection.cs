using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Repeaters;

/// <summary>Applies --where and --exclude to a source's tables before their rows are checked.</summary>
internal sealed record SourceSelection
{
    /// <summary>The sessions left out, as far as they could be read. Their bursts go with them.</summary>
    public List<SessionDraft> Removed { get; init; } = [];

    /// <summary>Whether the sessions that are left may have lost some of their bursts.</summary>
    public bool ChoseAmongBursts { get; init; }

    public static SourceSelection Apply(Table sessions, Table? bursts, SharedLabel[] labels, ReadOptions options)
    {
        if (options.Where.Count + options.Exclude.Count == 0)
            return new SourceSelection();
        Table muted = sessions.Muted();
        List<SessionDraft> all = new SessionTable(muted).Read(Brightness.Of(muted, options.WidthMs));
        if (all.Count == 0)
            return new SourceSelection();

        var source = new RepeatingSource([.. all.Select(draft => draft.Session)], new Provenance(FluxUnit.JyMs));
        foreach (string name in options.Exclude.Distinct(Names.Comparer))
            source = source.Exclude(name);

        bool choseAmongBursts = false;
        foreach (Condition condition in options.Where.Select(pair => new Condition(pair.Column, pair.Value)))
        {
            string key = ColumnText.Key(condition.Column);
            int? inSessions = condition.PositionIn(sessions);
            int? inBursts = bursts is null ? null : condition.PositionIn(bursts);
            bool IsAbout(SharedLabel label) =>
                inSessions is null ? label.InBursts.Position == inBursts : label.InSessions.Position == inSessions;
            if (Array.Find(labels, IsAbout) is { } label)
            {
                source = source.Where(label.InSessions.Name, condition.Value);
                SelectBursts(bursts!, label, condition);
            }
            else if (inBursts is { } position && all.TrueForAll(draft => draft.Session.Cell(key) is null))
            {
                condition.Select(bursts!, position);
                choseAmongBursts = true;
            }
            else
            {
                source = source.Where(condition.Column, condition.Value);
            }
        }

        var kept = new HashSet<Session>(source.Sessions, ReferenceEqualityComparer.Instance);
        List<SessionDraft> removed = all.FindAll(draft => !kept.Contains(draft.Session));
        HashSet<RawRow> rows = [.. removed.Select(draft => draft.Row.Raw)];
        sessions.Layout.Rows.RemoveAll(rows.Contains);
        return new SourceSelection { Removed = removed, ChoseAmongBursts = choseAmongBursts };
    }

    // A burst that does not say stays, and goes by its time. If none has the value, another spelling of it may have been lost.
    private static void SelectBursts(Table bursts, SharedLabel label, Condition condition)
    {
        string ValueOf(RawRow row) => SharedLabel.Of(row, label.InBursts);
        List<RawRow> rows = bursts.Layout.Rows;
        string[] unknown = [.. rows.Select(ValueOf).Where(value => value.Length > 0 && !label.Known.Contains(value)).Distinct()];
        rows.RemoveAll(row => ValueOf(row).Length > 0 && !condition.Accepts(ValueOf(row), bursts.Mark) && bursts.Fits(row));
        if (unknown.Length > 0 && rows.TrueForAll(row => ValueOf(row).Length == 0))
        {
            bursts.Reading.Note(
                "unmatched-telescopes",
                $"{bursts.Raw.Place}: no burst has {label.InBursts.Name} = {condition.Value.Quoted()}, and no session has "
                    + $"{Prose.List(unknown.Select(Prose.Quoted))}. If those are the same, spell them alike."
            );
        }
    }
}
