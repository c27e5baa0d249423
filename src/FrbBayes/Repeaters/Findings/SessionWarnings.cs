namespace FrbBayes.Repeaters.Findings;

/// <summary>What a user should know about a source's sessions before any number.</summary>
internal static class SessionWarnings
{
    // The components of one burst are up to tens of milliseconds apart.
    private const double ShortWaitSeconds = 0.1;

    // Scans that follow one another overlap by the rounding of their times.
    private const double LeastOverlapSeconds = 1;

    public static IEnumerable<Warning> Of(RepeatingSource data)
    {
        if (data.BelowThreshold().ToArray() is { Length: > 0 } faint)
        {
            yield return new(
                "below-threshold",
                $"{Prose.Count(faint.Length, "burst")} below threshold: {Prose.List(faint)}. Kept as if above it, which "
                    + "steepens b. Check the thresholds, or use --below-threshold drop."
            );
        }

        if (Overlaps(data.Sessions).ToArray() is { Length: > 0 } pairs)
        {
            yield return new(
                "overlapping-sessions",
                $"Some sessions overlap in time: {Prose.List(pairs, 3)}. A burst that two sessions saw and that is listed "
                    + "once lowers the rate, since the time counts twice. Listed for both, it makes the intervals too narrow. "
                    + "Keep one telescope with --where, or leave sessions out with --exclude."
            );
        }

        int shortWaits = data.Sessions.Sum(session =>
            session.WaitsInDays.Count(days => days * Session.SecondsPerDay < ShortWaitSeconds)
        );
        if (shortWaits > 0)
        {
            yield return new(
                "short-waits",
                $"{Prose.Count(shortWaits, "burst")} came within {ShortWaitSeconds.Plain()} s of the one before. If those are "
                    + "components of one burst, they raise the rate and pull shape down: join them with --merge-s "
                    + $"{ShortWaitSeconds.Plain()}."
            );
        }

        if (data.TimedBursts == 0)
        {
            yield return new(
                "no-detections",
                "No session detected a burst, so the data give only an upper limit on the rate. If there were bursts, give them "
                    + "with --bursts."
            );
        }
    }

    private static IEnumerable<string> Overlaps(IEnumerable<Session> sessions)
    {
        Session? longestRunning = null;
        foreach (Session session in sessions.OrderBy(session => session.StartMjd))
        {
            double daysLeft = longestRunning is null ? 0 : longestRunning.StartMjd - session.StartMjd + longestRunning.Days;
            if (daysLeft * Session.SecondsPerDay > LeastOverlapSeconds)
                yield return $"{session.Name} with {longestRunning!.Name}";
            if (session.Days > daysLeft)
                longestRunning = session;
        }
    }
}
