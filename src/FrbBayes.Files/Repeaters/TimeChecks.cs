using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Repeaters;

/// <summary>Whether a source's times, once read, can be compared with one another.</summary>
internal static class TimeChecks
{
    // Rounding to a hundredth of a session moves about one burst in two hundred across its edge.
    private const double StepsInSession = 100;

    // A wait of fewer steps is wrong by a tenth or more.
    private const double StepsInWait = 5;

    // Among many bursts a few waits are always short.
    private const double LeastShareOfShortWaits = 0.1;

    // Shorter waits are those of one burst's components, which have a warning of their own.
    private const double LeastStepSeconds = 0.1;

    public static Warning? Scales(IEnumerable<TimeColumn> columns)
    {
        (string Label, TimeScale Scale)[] stated =
        [
            .. columns.SelectMany(column => column.Scales, (column, scale) => (column.Label, scale)),
        ];
        string[] differing =
        [
            .. stated
                .Where(one => stated.Any(other => one.Scale.Contradicts(other.Scale)))
                .Select(one => $"{one.Label} is in {one.Scale}"),
        ];
        return differing.Length == 0
            ? null
            : new Warning(
                "time-scales",
                $"The times are on different scales, and were not converted: {Prose.List(differing)}. TDB is over a minute from "
                    + "UTC, and a barycentric time up to eight minutes from the telescope's. Put them all on one."
            );
    }

    /// <summary>A session may well begin at a round time, so only the bursts are judged by their digits.</summary>
    public static Warning? Precision(IEnumerable<TimeColumn> edges, TimeColumn? arrivals, IReadOnlyList<Session> sessions)
    {
        double shortestSeconds = sessions.Min(session => session.DurationSeconds);
        List<TimeColumn> coarse = [.. edges.Where(edge => edge.IsSinglePrecision && BlursSession(edge, shortestSeconds))];
        if (arrivals is not null && BlursBursts(arrivals, sessions))
            coarse.Add(arrivals);
        return coarse.Count == 0
            ? null
            : new Warning(
                "coarse-times",
                $"The precision of the times is too low for their waits or sessions: {Prose.List(coarse.Select(Describe))}. That "
                    + "distorts shape and the test of the waits, and can put a burst in the wrong session. Give the times more "
                    + "digits, in 64-bit numbers."
            );
    }

    public static string Describe(TimeColumn column) =>
        $"{column.Label} is rounded to {column.StepSeconds.Show()} s{(column.IsSinglePrecision ? " by single precision" : "")}";

    private static bool BlursSession(TimeColumn column, double seconds) => StepsInSession * column.StepSeconds > seconds;

    private static bool BlursBursts(TimeColumn arrivals, IReadOnlyList<Session> sessions)
    {
        Session[] active = [.. sessions.Where(session => session.Bursts.Count > 0)];
        if (active.Length == 0 || arrivals.StepSeconds < LeastStepSeconds)
            return false;
        double[] waitsSeconds = [.. active.SelectMany(session => session.WaitsInDays, (_, days) => days * Session.SecondsPerDay)];
        int shortWaits = waitsSeconds.Count(wait => wait < StepsInWait * arrivals.StepSeconds);
        return shortWaits > LeastShareOfShortWaits * waitsSeconds.Length
            || BlursSession(arrivals, active.Average(session => session.DurationSeconds));
    }
}
