using FrbBayes.Modelling.CountLaws;

namespace FrbBayes.Repeaters.Findings;

/// <summary>What a user should know about a source's sessions before any number.</summary>
internal static class SessionWarnings
{
    // The components of one burst are up to tens of milliseconds apart.
    private const double ShortWaitSeconds = 0.1;

    // Short waits are reported if chance would give so many less often than this.
    private const double FalseAlarmRate = 0.01;

    // Each chance pair that is merged gives the brighter of two. This share of them lowers b by about 2%.
    private const double MostChanceMerges = 0.05;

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
        double byChance = data.Sessions.Sum(session =>
            ChanceWaitsWithin(session, ShortWaitSeconds / Session.SecondsPerDay - session.DeadDays)
        );
        if (shortWaits > 0 && 1 - new GammaMultiplier(1, 0).Cdf(shortWaits - 1, byChance) < FalseAlarmRate)
        {
            yield return new(
                "short-waits",
                $"{Prose.Count(shortWaits, "burst")} came within {ShortWaitSeconds.Plain()} s of the one before, where chance "
                    + $"would give {byChance.Show(2)}. If those are components of one burst, they raise the rate and pull shape "
                    + $"down: join them with --merge-s {ShortWaitSeconds.Plain()}."
            );
        }

        double merged = data.Sessions.Sum(session => ChanceWaitsWithin(session, session.DeadDays)) / data.TimedBursts;
        if (merged > MostChanceMerges && data.Sessions.Any(session => session.Bursts.Any(burst => burst.Flux is not null)))
        {
            yield return new(
                "merged-by-chance",
                $"At these rates --merge-s joins unrelated bursts in about {(100 * merged).Show(2)}% of the events. The rate "
                    + $"allows for that, but each event keeps its largest {data.Quantity}, which makes the law too shallow. "
                    + "Merge within a shorter time."
            );
        }

        if (data.HasUnlistedBursts)
        {
            Session[] counted = [.. data.Sessions.Where(session => session.UnlistedBursts > 0)];
            yield return new(
                "counts-without-times",
                $"The column n counts {Prose.Count(counted.Sum(session => (long)session.UnlistedBursts), "burst")} beyond those "
                    + $"listed, in {Prose.List(counted.Select(session => session.Name), 3)}. They only count: they cannot show "
                    + "clustering within a session. If you have their times, list them in the bursts table."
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

    // Of n bursts at random in a live time Δ, each of the n − 1 waits exceeds δ with the chance (1 − δ/Δ)ⁿ.
    private static double ChanceWaitsWithin(Session session, double days)
    {
        int bursts = session.Bursts.Count;
        return bursts < 2 || days <= 0 ? 0 : (bursts - 1) * (1 - Math.Pow(Math.Max(1 - days / session.LiveDays, 0), bursts));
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
