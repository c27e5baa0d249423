using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Repeaters.SourceSchemas;

namespace FrbBayes.Files.Repeaters;

/// <summary>Finds the session that saw a burst: by its name if the row gives one, and else by telescope and time.</summary>
/// <param name="kept">The sessions to fit.</param>
/// <param name="removed">Those that --where and --exclude left out.</param>
/// <param name="telescopes">The columns in which a burst and its session must agree.</param>
/// <param name="slackSeconds">How far outside its session a burst may lie.</param>
internal sealed class SessionFinder(
    List<SessionDraft> kept,
    List<SessionDraft> removed,
    SharedLabel[] telescopes,
    double slackSeconds
)
{
    private readonly HashSet<SessionDraft> leftOut = [.. removed];
    private readonly SessionDraft[] all = [.. kept, .. removed.Where(draft => draft.IsTimed)];
    private readonly Dictionary<string, SessionDraft> byName = kept.ToDictionary(draft => draft.Session.Name, Names.Comparer);
    private readonly HashSet<string> removedNames = new(removed.Select(draft => draft.Session.Name), Names.Comparer);
    private readonly Dictionary<string, Timetable> byTelescope = [];

    /// <summary>The bursts that lie outside their sessions, to be refused together.</summary>
    public List<Stray> Strays { get; } = [];

    /// <summary>The rows of bursts that a session which was left out may have seen instead.</summary>
    public List<Row> Disputed { get; } = [];

    private Timetable Whole => field ??= new Timetable(all);

    private double ToleranceSeconds => slackSeconds + SessionRules.SlackSeconds;

    /// <summary>Whether the row names a session that was left out.</summary>
    public bool IsLeftOut(Row row) =>
        row.Text(BurstSession) is { } name && !byName.ContainsKey(name) && removedNames.Contains(name);

    /// <summary>Null if the row is refused, or goes with a session that was left out.</summary>
    public SessionDraft? Find(Row row, double mjd) =>
        row.Text(BurstSession) is { } name ? ByName(row, mjd, name) : ByTime(row, mjd);

    private SessionDraft? ByName(Row row, double mjd, string name)
    {
        if (!byName.TryGetValue(name, out SessionDraft? named))
        {
            string guess = row.Table.Reading.Problems.Count < 20 ? Spelling.Suggest(name, byName.Keys) : "";
            row.Refuse(BurstSession, $"the sessions table has no such session.{guess} Correct the name, or add the session");
        }
        else if (Disagreement(named, row) is { } disagreement)
        {
            row.Refuse($"{disagreement}. Correct one of them.");
        }
        else if (named.Session.SecondsOutside(mjd) > ToleranceSeconds)
        {
            Strays.Add(new Stray(row, mjd, named.Session, $"this lies outside its session, {named.Session.Name.Quoted()}"));
        }
        else
        {
            return named;
        }

        return null;
    }

    private SessionDraft? ByTime(Row row, double mjd)
    {
        Timetable own = TimetableFor(row);
        List<SessionDraft> holding = own.Holding(mjd);
        List<SessionDraft> nearest = holding.Count > 0 ? holding : own.Nearest(mjd);
        double gapSeconds = nearest.Count > 0 ? nearest[0].Session.SecondsOutside(mjd) : double.PositiveInfinity;
        if (gapSeconds <= ToleranceSeconds)
            return OneOf(nearest, row);

        // A burst in or beside a session that was left out is not checked.
        bool isClose = gapSeconds <= Stray.LargestBarycentricSeconds;
        List<SessionDraft> ofOthers = Whole.Holding(mjd);
        SessionDraft? other = ofOthers.Find(draft => !leftOut.Contains(draft));
        bool isInRemoved = ofOthers.Count > 0 && other is null;
        if (nearest.TrueForAll(leftOut.Contains) && (isClose || isInRemoved))
            return null;
        if (nearest.Count > 0 && !kept.Exists(draft => Agree(draft, row)))
            return null;

        if (other is not null && !isClose)
            row.Refuse($"{Disagreement(other, row)}, and no session of its own holds it. Correct it, or add the session.");
        else if (nearest.Count == 0)
            row.Refuse($"no session has {TelescopeOf(row)}. Add its sessions, or remove its bursts.");
        else
            AddStray(row, mjd, nearest[0].Session);
        return null;
    }

    private void AddStray(Row row, double mjd, Session nearest)
    {
        string whose = TelescopeOf(row) is { Length: > 0 } telescope ? $" with {telescope}" : "";
        string problem = $"this lies outside every session{whose}. The nearest is {nearest.Name.Quoted()}";
        Strays.Add(new Stray(row, mjd, nearest, problem));
    }

    private SessionDraft? OneOf(List<SessionDraft> candidates, Row row)
    {
        List<SessionDraft> wanted = candidates.FindAll(draft => !leftOut.Contains(draft));
        if (wanted is [var one, var other, ..])
        {
            row.Refuse(
                Arrival,
                $"both {one.Session.Name.Quoted()} and {other.Session.Name.Quoted()} hold this time. Say which saw it, in a "
                    + "column session, or in a column telescope of both tables"
            );
            return null;
        }

        if (wanted.Count == 1 && candidates.Count > 1)
            Disputed.Add(row);
        return wanted.FirstOrDefault();
    }

    private bool Agree(SessionDraft draft, Row row) => telescopes.All(label => label.Agree(draft.Row.Raw, row.Raw));

    private Timetable TimetableFor(Row row)
    {
        string telescope = TelescopeOf(row);
        if (!byTelescope.TryGetValue(telescope, out Timetable? timetable))
        {
            timetable = new Timetable(all.Where(draft => Agree(draft, row)));
            byTelescope[telescope] = timetable;
        }

        return timetable;
    }

    private string TelescopeOf(Row row) =>
        string.Join(
            " and ",
            from label in telescopes
            let value = SharedLabel.Of(row.Raw, label.InBursts)
            where value.Length > 0
            select $"{label.InBursts.Name} = {value.Quoted()}"
        );

    private string? Disagreement(SessionDraft draft, Row row) =>
        Array.Find(telescopes, label => !label.Agree(draft.Row.Raw, row.Raw)) is { } label
            ? $"in the column {label.InBursts.Name.Quoted()} this burst has {SharedLabel.Of(row.Raw, label.InBursts).Quoted()}, "
                + $"but the session {draft.Session.Name.Quoted()} has {SharedLabel.Of(draft.Row.Raw, label.InSessions).Quoted()}"
            : null;
}
