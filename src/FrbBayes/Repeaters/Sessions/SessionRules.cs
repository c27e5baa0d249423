namespace FrbBayes;

/// <summary>What sessions must satisfy. The file reader checks the same row by row, where it can name the line.</summary>
internal static class SessionRules
{
    /// <summary>A burst may lie this far outside its session, for the rounding of their times.</summary>
    public const double SlackSeconds = 1e-3;

    /// <summary>A Julian date is beyond this, and any modified one below it.</summary>
    public const double LargestMjd = 1e6;

    public const string NotMjd = "this is too large for an MJD. If it is a Julian date, subtract 2400000.5";

    public static void Enforce(IReadOnlyList<Session> sessions)
    {
        var problems = new Problems();
        if (sessions.Count == 0)
            problems.Add("There are no sessions. Give at least one.");
        bool hasThresholds = sessions.Any(session => session.Threshold is not null);
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (Session session in sessions)
        {
            if (string.IsNullOrWhiteSpace(session.Name) || !names.Add(session.Name))
                problems.Add($"Session {session.Name.Quoted()}: every session needs a name of its own.");
            problems.AddRange(Broken(session, hasThresholds).Select(rule => $"Session {session.Name.Quoted()}: {rule}."));
        }

        problems.ThrowIfAny();
    }

    private static IEnumerable<string> Broken(Session session, bool hasThresholds)
    {
        if (!(session.StartMjd is >= 0 and < LargestMjd))
            yield return $"its start is {session.StartMjd.Exact()}: {(session.StartMjd > 0 ? NotMjd : "give an MJD")}";
        if (!Ranges.IsPositive(session.DurationSeconds))
            yield return $"its duration is {session.DurationSeconds.Plain()}, and must be positive and finite";
        if (hasThresholds && !Ranges.IsPositive(session.Threshold ?? 0))
            yield return "it needs a positive threshold. Give one for every session, or for none";
        foreach (SourceBurst burst in session.Bursts)
        {
            if (!(session.SecondsOutside(burst.Mjd) <= SlackSeconds))
                yield return $"its burst at MJD {burst.Mjd.Exact()} lies outside it. Put both on one clock";
            if (burst.Flux is { } flux && !Ranges.IsPositive(flux))
            {
                yield return $"its burst at MJD {burst.Mjd.Exact()} has a brightness of {flux.Plain()}, which must be positive "
                    + "and finite";
            }
        }
    }
}
