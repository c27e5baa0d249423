namespace FrbBayes;

/// <summary>One repeating source's sessions and their bursts. It never changes: each selection returns a new one.</summary>
public sealed class RepeatingSource : Observations
{
    /// <summary>Checks the sessions, and throws an <see cref="InputException"/> that lists all their problems.</summary>
    public RepeatingSource(IEnumerable<Session> sessions, FluxUnit unit = FluxUnit.JyMs)
        : this([.. sessions.Select(InOrderOfTime)], new Provenance(unit)) => SessionRules.Enforce(Sessions);

    internal RepeatingSource(IReadOnlyList<Session> sessions, Provenance provenance)
        : base(provenance) => Sessions = sessions;

    /// <summary>The sessions in table order, each with its bursts in order of time.</summary>
    public IReadOnlyList<Session> Sessions { get; }

    /// <summary>The unit of every threshold and brightness.</summary>
    public FluxUnit Unit => Provenance.Unit;

    internal double MergedWithinSeconds { get; private init; }

    internal bool HasThresholds => Sessions.Any(session => session.Threshold is not null);

    internal override DataSummary Size => new(Sessions.Count, TimedBursts) { Sessions = Sessions.Count };

    internal override string RowNoun => "session";

    internal override bool IsTimed => true;

    internal override long TimedBursts => Sessions.Sum(session => (long)session.Bursts.Count);

    /// <summary>
    /// Keeps the sessions whose <paramref name="column"/> holds <paramref name="value"/>, as a number or as text in any case.
    /// </summary>
    public RepeatingSource Where(string column, string value)
    {
        IEnumerable<string> keys = Sessions.SelectMany(session => session.Columns.Keys).Concat(["session", "group"]).Distinct();
        return With(ColumnText.Where(Sessions, (session, key) => session.Cell(key), keys, RowNoun, column, value));
    }

    /// <summary>Leaves out a session and its bursts.</summary>
    public RepeatingSource Exclude(string session) => With(ColumnText.Except(Sessions, other => other.Name, RowNoun, session));

    /// <summary>
    /// Joins each burst to the one before it in its session, if they are less than <paramref name="seconds"/> apart. A chain
    /// becomes one event, with the first time and the largest brightness.
    /// </summary>
    public RepeatingSource Merge(double seconds)
    {
        if (!(seconds >= 0 && double.IsFinite(seconds)))
            throw new InputException($"--merge-s is {seconds.Plain()}. Give a time in seconds, such as 0.1.");
        Session[] merged = [.. Sessions.Select(session => session with { Bursts = Events(session.Bursts, seconds) })];
        return new RepeatingSource(merged, Provenance) { MergedWithinSeconds = Math.Max(seconds, MergedWithinSeconds) };
    }

    /// <summary>Leaves out the bursts recorded below their session's threshold.</summary>
    public RepeatingSource DropBelowThreshold()
    {
        string[] dropped = [.. BelowThreshold()];
        if (dropped.Length == 0)
            return this;
        static Session Above(Session session) =>
            session with
            {
                Bursts = [.. session.Bursts.Where(burst => !session.IsBelowThreshold(burst)).Select(Rounded)],
            };
        var note = new Warning(
            "below-threshold",
            $"Dropped {Prose.Count(dropped.Length, "burst")} below threshold: {Prose.List(dropped)}."
        );
        return With([.. Sessions.Select(Above)]).Noting(note);
    }

    internal static Session InOrderOfTime(Session session) =>
        session with
        {
            Bursts = [.. session.Bursts.Select(Rounded).OrderBy(burst => burst.Mjd)],
        };

    /// <summary>Describes each burst recorded below its threshold.</summary>
    internal IEnumerable<string> BelowThreshold() =>
        from session in Sessions
        from burst in session.Bursts
        where session.IsBelowThreshold(burst)
        select $"{burst.Name ?? $"MJD {burst.Mjd.Decimals(6)}"} in {session.Name} "
            + $"({burst.Flux!.Value.Plain()} < {session.Threshold!.Value.Plain()} {UnitLabel})";

    internal override IEnumerable<string> Fingerprint() =>
        Sessions.Select(session =>
            $"{session.Name}\t{session.Threshold?.Exact()}\t{session.Bursts.Count}\t"
            + $"{session.Bursts.Sum(burst => burst.Flux).Show(10)}"
        );

    internal RepeatingSource With(IReadOnlyList<Session> sessions) =>
        new(sessions, Provenance) { MergedWithinSeconds = MergedWithinSeconds };

    internal RepeatingSource Noting(Warning note) =>
        new(Sessions, Provenance.Noting(note)) { MergedWithinSeconds = MergedWithinSeconds };

    /// <summary>Stretches each session just far enough to hold its bursts, and says so.</summary>
    internal RepeatingSource Stretched()
    {
        Session[] stretched = [.. Sessions.Select(session => session.Stretched())];
        double[] addedSeconds = [.. stretched.Zip(Sessions, (after, before) => after.DurationSeconds - before.DurationSeconds)];
        string[] names = [.. Sessions.Where((_, i) => addedSeconds[i] > 0).Select(session => session.Name)];
        if (names.Length == 0)
            return this;
        double share = addedSeconds.Sum() / Sessions.Sum(session => session.DurationSeconds);
        var note = new Warning(
            "stretched-sessions",
            $"Stretched {Prose.Count(names.Length, "session")} by up to {addedSeconds.Max().Show()} s to hold bursts: "
                + $"{Prose.List(names)}. That adds {(100 * share).Show(2)}% to the time on source. If every session could "
                + "have seen a burst that far outside it, the rate is too high: give their full lengths."
        );
        return With(stretched).Noting(note);
    }

    // An exact wait holds only beside the burst that was simulated before it.
    private static SourceBurst Rounded(SourceBurst burst) =>
        burst.ExactWaitDays is null ? burst : burst with { ExactWaitDays = null };

    private static List<SourceBurst> Events(IReadOnlyList<SourceBurst> bursts, double seconds)
    {
        List<SourceBurst> events = [];
        for (int i = 0; i < bursts.Count; i++)
        {
            SourceBurst burst = bursts[i];
            if (i == 0 || (burst.Mjd - bursts[i - 1].Mjd) * Session.SecondsPerDay >= seconds)
            {
                events.Add(Rounded(burst));
                continue;
            }

            // If any component has only a lower limit, so has the largest.
            bool isLowerLimit = events[^1].IsLowerLimit || burst.IsLowerLimit;
            double? largest = burst.Flux > (events[^1].Flux ?? 0) ? burst.Flux : events[^1].Flux;
            events[^1] = events[^1] with { Flux = largest, IsLowerLimit = isLowerLimit };
        }

        return events;
    }
}
