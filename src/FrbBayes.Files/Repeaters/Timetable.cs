using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Repeaters.SourceSchemas;

namespace FrbBayes.Files.Repeaters;

/// <summary>Finds the session that holds a burst.</summary>
internal sealed class Timetable
{
    // Light crosses the Earth's orbital radius in 499 s, and dispersion can add some more.
    private const double LargestBarycentricSeconds = 520;

    private readonly SessionDraft[] byStart;
    private readonly double[] starts;

    // For each place in that order, the session up to there that ends last.
    private readonly SessionDraft[] endingLast;
    private readonly Dictionary<string, SessionDraft> byName;

    public Timetable(List<SessionDraft> drafts)
    {
        byStart = [.. drafts.OrderBy(draft => draft.Session.StartMjd)];
        starts = Array.ConvertAll(byStart, draft => draft.Session.StartMjd);
        byName = drafts.ToDictionary(draft => draft.Session.Name, Names.Comparer);
        endingLast = [.. byStart];
        for (int i = 1; i < byStart.Length; i++)
        {
            if (EndOf(endingLast[i - 1]) > EndOf(byStart[i]))
                endingLast[i] = endingLast[i - 1];
        }
    }

    /// <summary>Null if the row is refused.</summary>
    public SessionDraft? Find(Row row, double mjd)
    {
        if (row.Text(BurstSession) is { } name)
        {
            if (byName.TryGetValue(name, out SessionDraft? named))
                return Holding(named, row, mjd, $"this lies outside its session, {named.Session.Name.Quoted()}");
            string guess = row.Table.Reading.Problems.Count < 20 ? Spelling.Suggest(name, byName.Keys) : "";
            row.Refuse(BurstSession, $"the sessions table has no such session.{guess} Correct the name, or add the session");
            return null;
        }

        // Sessions hold their start and not their end, so that one which follows another takes the instant between them.
        int later = Array.BinarySearch(starts, Math.BitIncrement(mjd));
        later = later < 0 ? ~later : Array.IndexOf(starts, starts[later]);
        List<SessionDraft> holding = [];
        for (int i = later - 1; i >= 0 && EndOf(endingLast[i]) > mjd && holding.Count < 2; i--)
        {
            if (EndOf(byStart[i]) > mjd)
                holding.Add(byStart[i]);
        }

        if (holding is [var one, var other])
        {
            row.Refuse(
                Arrival,
                $"both {other.Session.Name.Quoted()} and {one.Session.Name.Quoted()} hold this time. Say which saw it, in a "
                    + "column session"
            );
            return null;
        }

        SessionDraft?[] neighbours = [endingLast.ElementAtOrDefault(later - 1), byStart.ElementAtOrDefault(later)];
        SessionDraft nearest = holding.FirstOrDefault()
            ?? neighbours.OfType<SessionDraft>().MinBy(draft => draft.Session.SecondsOutside(mjd))!;
        return Holding(nearest, row, mjd, $"this lies outside every session. The nearest is {nearest.Session.Name.Quoted()}");
    }

    private static double EndOf(SessionDraft draft) => draft.Session.StartMjd + draft.Session.Days;

    private static SessionDraft? Holding(SessionDraft draft, Row row, double mjd, string problem)
    {
        double gap = draft.Session.SecondsOutside(mjd);
        if (gap <= SessionRules.SlackSeconds)
            return draft;

        string length =
            gap < 1000 ? $"{gap.Show()} s"
            : gap < Session.SecondsPerDay ? $"{(gap / 3600).Show()} h"
            : $"{(gap / Session.SecondsPerDay).Show()} days";
        string cure =
            gap <= LargestBarycentricSeconds
                ? "A gap of up to about eight minutes usually means barycentric times in one table and topocentric in the "
                    + "other. Put both on one clock"
                : "Correct the time, or add the session";
        row.Refuse(
            Arrival,
            $"{problem}, which {(mjd < draft.Session.StartMjd ? $"starts {length} later" : $"ended {length} earlier")}. {cure}"
        );
        return null;
    }
}
