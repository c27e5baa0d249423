namespace FrbBayes;

/// <summary>A burst from a repeating source.</summary>
/// <param name="Mjd">Its arrival time, on the same clock as the sessions.</param>
public sealed record SourceBurst(double Mjd)
{
    /// <summary>Its fluence or flux, in the source's <see cref="FluxUnit"/>. Without one, the burst only counts.</summary>
    public double? Flux { get; init; }

    /// <summary>Whether the burst was at least this bright, rather than measured.</summary>
    public bool IsLowerLimit { get; init; }

    /// <summary>The brightness's error over the brightness: the width of a log-normal error. Zero for none.</summary>
    public double RelativeFluxError { get; init; }

    /// <summary>A label.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// A simulation's wait since the burst before. An MJD resolves 0.6 µs, and strong clustering gives shorter waits.
    /// </summary>
    internal double? ExactWaitDays { get; init; }

    /// <summary>From its first component to its last, if several were merged.</summary>
    internal double SpanDays { get; init; }

    /// <summary>Whether all that can be read of the two is the same.</summary>
    public bool Equals(SourceBurst? other) => other is not null && Readable.Equals(other.Readable);

    /// <inheritdoc/>
    public override int GetHashCode() => Readable.GetHashCode();

    /// <summary>The wait from the last component of the burst before.</summary>
    internal double DaysSince(SourceBurst before) => ExactWaitDays ?? Mjd - before.Mjd - before.SpanDays;

    /// <summary>Without its exact wait, which holds only beside the burst that was simulated before it.</summary>
    internal SourceBurst Rounded() => ExactWaitDays is null ? this : this with { ExactWaitDays = null };

    private (double, double?, bool, double, string?) Readable => (Mjd, Flux, IsLowerLimit, RelativeFluxError, Name);
}

/// <summary>One unbroken stretch of observing on a repeating source.</summary>
/// <param name="Name">Unique within a source.</param>
/// <param name="StartMjd">When it began. A plan reads it only under an activity cycle, where 0 stands for any date.</param>
/// <param name="DurationSeconds">How long it lasted.</param>
public sealed record Session(string Name, double StartMjd, double DurationSeconds)
{
    internal const double SecondsPerDay = 86_400;

    /// <summary>
    /// The faintest detectable burst, in the source's <see cref="FluxUnit"/>. Give it for all sessions or for none.
    /// </summary>
    public double? Threshold { get; init; }

    /// <summary>What it detected.</summary>
    public IReadOnlyList<SourceBurst> Bursts { get; init; } = [];

    /// <summary>Further detections, of which nothing is known but that they happened.</summary>
    public int UnlistedBursts { get; init; }

    /// <summary>Sessions of one group share a rate multiplier under overdispersion. By default each is its own.</summary>
    public string? Group { get; init; }

    /// <summary>Further columns by lower-case name, for selection.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ColumnText.None;

    internal double Days => DurationSeconds / SecondsPerDay;

    internal double MiddleMjd => StartMjd + Days / 2;

    internal int BurstCount => Bursts.Count + UnlistedBursts;

    /// <summary>Merging has left no wait shorter than this.</summary>
    internal double DeadDays { get; init; }

    /// <summary>
    /// The time in which a burst would have been a new event: all but each event's span, and the dead time after.
    /// </summary>
    internal double LiveDays =>
        Bursts.All(burst => DeadDays + burst.SpanDays == 0)
            ? Days
            : DaysToFirst + WaitsInDays.Append(DaysAfterLast).Sum(wait => Math.Max(wait - DeadDays, 0));

    internal string GroupName => Group ?? Name;

    /// <summary>From the start to the first burst, or to the end if there is none.</summary>
    internal double DaysToFirst => Bursts.Count == 0 ? Days : Math.Clamp(Bursts[0].Mjd - StartMjd, 0, Days);

    /// <summary>From the last burst's last component to the end.</summary>
    internal double DaysAfterLast => Math.Clamp(Days - (Bursts[^1].Mjd - StartMjd) - Bursts[^1].SpanDays, 0, Days);

    internal IEnumerable<double> WaitsInDays => Bursts.Zip(Bursts.Skip(1), (before, burst) => burst.DaysSince(before));

    /// <summary>How far before its start or after its end a time lies; negative within it.</summary>
    internal double SecondsOutside(double mjd) => SecondsPerDay * Math.Max(StartMjd - mjd, mjd - StartMjd - Days);

    /// <summary>Just long enough to hold its bursts, which must be in order of time.</summary>
    internal Session Stretched()
    {
        if (Bursts.All(burst => SecondsOutside(burst.Mjd) <= SessionRules.SlackSeconds))
            return this;
        double secondsBefore = Math.Max(SecondsPerDay * (StartMjd - Bursts[0].Mjd), 0);
        double secondsAfter = Math.Max(SecondsPerDay * (Bursts[^1].Mjd - StartMjd) - DurationSeconds, 0);
        return this with
        {
            StartMjd = Math.Min(StartMjd, Bursts[0].Mjd),
            DurationSeconds = secondsBefore + DurationSeconds + secondsAfter,
        };
    }

    /// <summary>A burst with an error may well be reported below it.</summary>
    internal bool IsBelowThreshold(SourceBurst burst) =>
        !burst.IsLowerLimit && burst.RelativeFluxError == 0 && burst.Flux < Threshold * (1 - 1e-9);

    internal Session AboveThreshold() =>
        this with
        {
            Bursts = [.. Bursts.Where(burst => !IsBelowThreshold(burst)).Select(burst => burst.Rounded())],
        };

    internal string? Cell(string key) =>
        Columns.GetValueOrDefault(key)
        ?? key switch
        {
            "session" => Name,
            "group" => GroupName,
            "duration_s" => DurationSeconds.Exact(),
            "start_mjd" => StartMjd.Exact(),
            "sensitivity_jy" or "sensitivity_jyms" => Threshold?.Exact(),
            _ => null,
        };
}
