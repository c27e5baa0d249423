namespace FrbBayes;

/// <summary>Joins the components of a burst into one event.</summary>
internal static class Components
{
    /// <summary>The session with each chain of bursts less than <paramref name="seconds"/> apart as one.</summary>
    public static Session Merged(Session session, double seconds)
    {
        List<SourceBurst> events = [];
        for (int i = 0; i < session.Bursts.Count; i++)
        {
            SourceBurst burst = session.Bursts[i];
            if (i == 0 || burst.DaysSince(session.Bursts[i - 1]) * Session.SecondsPerDay >= seconds)
                events.Add(burst);
            else
                events[^1] = Joined(events[^1], burst);
        }

        return session with { Bursts = events, DeadDays = Math.Max(seconds / Session.SecondsPerDay, session.DeadDays) };
    }

    // If any component has only a lower limit, so has the largest.
    private static SourceBurst Joined(SourceBurst first, SourceBurst next)
    {
        SourceBurst largest = next.Flux > (first.Flux ?? 0) ? next : first;
        return first with
        {
            Flux = largest.Flux,
            RelativeFluxError = largest.RelativeFluxError,
            IsLowerLimit = first.IsLowerLimit || next.IsLowerLimit,
            SpanDays = Math.Max(next.Mjd - first.Mjd + next.SpanDays, first.SpanDays),
        };
    }
}
