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

    internal double MergedWithinSeconds => Session.SecondsPerDay * Sessions.Select(one => one.DeadDays).DefaultIfEmpty().Max();

    /// <summary>What every threshold was raised to; null for no cut.</summary>
    internal double? MinFluence { get; private init; }

    /// <summary>For planned sessions: why their starts could not be read. That matters only under a cycle.</summary>
    internal Problems? StartProblems { get; init; }

    internal bool HasFluxErrors => Sessions.Any(session => session.Bursts.Any(burst => burst.RelativeFluxError > 0));

    internal bool HasUnlistedBursts => Sessions.Any(session => session.UnlistedBursts > 0);

    /// <summary>The range of the bursts' brightnesses; the thresholds' if none is measured. It needs thresholds.</summary>
    internal Interval SeenLogFluxes
    {
        get
        {
            double[] seen = [.. Sessions.SelectMany(session => session.Bursts, (_, burst) => burst.Flux).OfType<double>()];
            seen = seen.Length > 0 ? seen : [.. Sessions.Select(session => session.Threshold!.Value)];
            return new Interval(Math.Log(seen.Min()), Math.Log(seen.Max()));
        }
    }

    /// <summary>It needs thresholds.</summary>
    internal double LowestThreshold => Sessions.Min(session => session.Threshold!.Value);

    internal bool HasThresholds => Sessions.Any(session => session.Threshold is not null);

    internal override DataSummary Size => new(Sessions.Count, TimedBursts) { Sessions = Sessions.Count };

    internal override string RowNoun => "session";

    internal override bool IsTimed => true;

    internal override long TimedBursts => Sessions.Sum(session => (long)session.BurstCount);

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
    /// becomes one event, with the first time and the largest brightness. The likelihood allows for the dead time after it.
    /// </summary>
    public RepeatingSource Merge(double seconds)
    {
        if (!(seconds >= 0 && double.IsFinite(seconds)))
            throw new InputException($"--merge-s is {seconds.Plain()}. Give a time in seconds, such as 0.1.");
        SessionRules.RequireListed(Sessions, "--merge-s", "time", "leave it out");
        return With([.. Sessions.Select(session => Components.Merged(session, seconds))]);
    }

    /// <summary>
    /// Raises every threshold to at least <paramref name="least"/>, in the source's <see cref="Unit"/>, and leaves out the bursts
    /// below their thresholds. Merge first.
    /// </summary>
    public RepeatingSource WithMinFluence(double least)
    {
        (Session[] cut, Warning[] notes) = CompletenessCut.Apply(this, least);
        var source = new RepeatingSource(cut, Provenance) { MinFluence = Math.Max(least, MinFluence ?? 0) };
        return notes.Aggregate(source, (noted, note) => noted.Noting(note));
    }

    /// <summary>
    /// Gives a log-normal error of width <paramref name="relativeError"/> to each burst that has none of its own.
    /// </summary>
    public RepeatingSource WithFluxError(double relativeError)
    {
        if (!(relativeError is >= 0 and <= Ranges.LargestFluxError))
            throw new InputException($"--flux-error is {relativeError.Plain()}. Give a fraction, such as 0.3 for 30%.");
        RequireRoomForErrors();
        SourceBurst Blurred(SourceBurst burst) =>
            burst is { Flux: not null, RelativeFluxError: 0 } ? burst with { RelativeFluxError = relativeError } : burst;
        return With([.. Sessions.Select(session => session with { Bursts = [.. session.Bursts.Select(Blurred)] })]);
    }

    /// <summary>Leaves out the bursts recorded below their session's threshold.</summary>
    public RepeatingSource DropBelowThreshold()
    {
        string[] dropped = [.. BelowThreshold()];
        if (dropped.Length == 0)
            return this;
        var note = new Warning(
            "below-threshold",
            $"Dropped {Prose.Count(dropped.Length, "burst")} below threshold: {Prose.List(dropped)}."
        );
        return With([.. Sessions.Select(session => session.AboveThreshold())]).Noting(note);
    }

    internal static Session InOrderOfTime(Session session) =>
        session with
        {
            Bursts = [.. session.Bursts.Select(burst => burst.Rounded()).OrderBy(burst => burst.Mjd)],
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
            $"{session.Name}\t{session.Threshold?.Exact()}\t{session.BurstCount}\t"
            + $"{session.Bursts.Sum(burst => burst.Flux).Show(10)}"
            + (session.DeadDays > 0 ? $"\t{session.DeadDays.Exact()}" : "")
        );

    /// <summary>Refuses --flux-error for data that have no use for it.</summary>
    internal void RequireRoomForErrors()
    {
        if (!HasThresholds)
        {
            throw new InputException(
                "--flux-error needs sessions with thresholds. Add a column sensitivity_jyms, or leave it out."
            );
        }
        if (MinFluence is not null)
        {
            throw new InputException(
                "--flux-error and --min-fluence cannot be combined: the cut is on the values as reported, and the errors let "
                    + "those fall below a threshold. Keep one of the two."
            );
        }
    }

    internal RepeatingSource With(IReadOnlyList<Session> sessions) => new(sessions, Provenance) { MinFluence = MinFluence };

    internal RepeatingSource Noting(Warning note) => new(Sessions, Provenance.Noting(note)) { MinFluence = MinFluence };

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
}
