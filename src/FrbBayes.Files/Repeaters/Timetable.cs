namespace FrbBayes.Files.Repeaters;

/// <summary>Sessions in order of time, to find those around an instant.</summary>
internal sealed class Timetable
{
    private readonly SessionDraft[] byStart;
    private readonly double[] starts;

    // For each place in that order, the session up to there that ends last.
    private readonly SessionDraft[] endingLast;

    public Timetable(IEnumerable<SessionDraft> drafts)
    {
        byStart = [.. drafts.OrderBy(draft => draft.Session.StartMjd)];
        starts = Array.ConvertAll(byStart, draft => draft.Session.StartMjd);
        endingLast = [.. byStart];
        for (int i = 1; i < byStart.Length; i++)
        {
            if (EndOf(endingLast[i - 1]) > EndOf(byStart[i]))
                endingLast[i] = endingLast[i - 1];
        }
    }

    /// <summary>Sessions hold their start and not their end, so that the later of two takes the instant between them.</summary>
    public List<SessionDraft> Holding(double mjd)
    {
        List<SessionDraft> holding = [];
        for (int i = FirstAfter(mjd) - 1; i >= 0 && EndOf(endingLast[i]) > mjd; i--)
        {
            if (EndOf(byStart[i]) > mjd)
                holding.Insert(0, byStart[i]);
        }

        return holding;
    }

    /// <summary>For a time that no session holds: the nearest, and any that run beside it to the same edge.</summary>
    public List<SessionDraft> Nearest(double mjd)
    {
        int later = FirstAfter(mjd);
        SessionDraft?[] neighbours = [endingLast.ElementAtOrDefault(later - 1), byStart.ElementAtOrDefault(later)];
        if (neighbours.OfType<SessionDraft>().MinBy(draft => draft.Session.SecondsOutside(mjd)) is not { } nearest)
            return [];
        double roundingDays = SessionRules.SlackSeconds / Session.SecondsPerDay;
        double start = nearest.Session.StartMjd;
        double justInside = mjd < start ? start + roundingDays : EndOf(nearest) - roundingDays;
        return [.. Holding(justInside).Prepend(nearest).Distinct()];
    }

    private static double EndOf(SessionDraft draft) => draft.Session.StartMjd + draft.Session.Days;

    private int FirstAfter(double mjd)
    {
        int found = Array.BinarySearch(starts, Math.BitIncrement(mjd));
        return found < 0 ? ~found : Array.IndexOf(starts, starts[found]);
    }
}
