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

    /// <summary>Refuses what needs every burst listed, if some are only counted.</summary>
    /// <param name="sessions">The source's.</param>
    /// <param name="what">An option or a parameter.</param>
    /// <param name="need">What it needs of each burst.</param>
    /// <param name="otherwise">What to do without it, as a clause.</param>
    public static void RequireListed(IReadOnlyList<Session> sessions, string what, string need, string otherwise)
    {
        string names = Prose.List(sessions.Where(session => session.UnlistedBursts > 0).Select(session => session.Name), 3);
        if (names.Length > 0)
        {
            throw new InputException(
                $"{what} needs the {need} of every burst, and n counts more bursts than are listed for {names}. List them, or "
                    + $"{otherwise}."
            );
        }
    }

    private static IEnumerable<string> Broken(Session session, bool hasThresholds)
    {
        if (!(session.StartMjd is >= 0 and < LargestMjd))
            yield return $"its start is {session.StartMjd.Exact()}: {(session.StartMjd > 0 ? NotMjd : "give an MJD")}";
        if (!Ranges.IsPositive(session.DurationSeconds))
            yield return $"its duration is {session.DurationSeconds.Plain()}, and must be positive and finite";
        if (hasThresholds && !Ranges.IsPositive(session.Threshold ?? 0))
            yield return "it needs a positive threshold. Give one for every session, or for none";
        if (session.UnlistedBursts < 0)
            yield return $"it has {session.UnlistedBursts} unlisted bursts. Give zero or more";
        foreach (SourceBurst burst in session.Bursts)
        {
            if (!(burst.RelativeFluxError is >= 0 and <= Ranges.LargestFluxError))
                yield return $"its bursts' relative errors must be between 0 and {Ranges.LargestFluxError.Plain()}";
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
