using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;

namespace FrbBayes.Repeaters.Findings;

/// <summary>Turns each burst's wait into a share that is uniform and independent if the model is right.</summary>
internal static class RescaledWaits
{
    public static IEnumerable<double> Of(SourceTerms terms, RepeatingSource data, double[] theta, RandomStream random)
    {
        if (terms.Shape is null && (terms.CountLaw.HasMultipliers || data.HasUnlistedBursts))
            return data.Sessions.SelectMany(GivenCount);

        // A multiplier that is drawn given the data is, with them, a draw from the model. It can then be taken as known.
        SourceState state = terms.At(theta);
        var multipliers = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (Session[] group in terms.CountLaw.HasMultipliers ? data.Sessions.InGroups() : [])
            multipliers[group[0].GroupName] = new ClusteredMultiplier(terms, group).Draw(theta, random).Value;
        double RateOf(Session session) => state.RateOf(session) * multipliers.GetValueOrDefault(session.GroupName, 1);
        return ByHazard(new WeibullWaits(terms.ShapeAt(theta)), data.Sessions, RateOf);
    }

    /// <summary>The hazard that builds up over a whole session. For a Poisson process it is the expected count.</summary>
    public static double HazardOver(SourceTerms terms, Session session, SourceState state)
    {
        double perDay = state.RateOf(session);
        if (terms.Shape is null)
            return perDay * session.LiveDays;

        // The chance of a very long first wait underflows to zero.
        var waits = new WeibullWaits(terms.ShapeAt(state.Theta));
        double hazard = -Math.Log(Math.Max(waits.ChanceOfNone(perDay * session.DaysToFirst), double.Epsilon));
        foreach (double wait in session.Bursts.Count == 0 ? [] : session.WaitsInDays.Append(session.DaysAfterLast))
            hazard += LiveHazard(waits, perDay, wait, session);
        return hazard;
    }

    /// <summary>
    /// Whatever a session's multiplier, its bursts fall uniformly in its live time. The first of n leaves a share of that whose
    /// n-th power is uniform. Bursts that were listed among others that were not may have been chosen, and are left out.
    /// </summary>
    public static IEnumerable<double> GivenCount(Session session)
    {
        double daysLeft = session.LiveDays;
        int burstsLeft = session.UnlistedBursts > 0 ? 0 : session.Bursts.Count;
        IEnumerable<double> liveWaits = session.WaitsInDays.Select(wait => Math.Max(wait - session.DeadDays, 0));
        foreach (double wait in liveWaits.Prepend(session.DaysToFirst).Take(burstsLeft))
        {
            yield return daysLeft > wait ? Math.Pow(1 - wait / daysLeft, burstsLeft) : 0;
            daysLeft -= wait;
            burstsLeft--;
        }
    }

    // Time rescaling (Brown et al. 2002): the hazard that builds up between bursts is exponential. What has built up when a
    // session ends is carried into the next, so no wait is cut short, and empty sessions count too.
    private static IEnumerable<double> ByHazard(WeibullWaits waits, IReadOnlyList<Session> sessions, Func<Session, double> rateOf)
    {
        double survival = 1;
        foreach (Session session in sessions)
        {
            double perDay = rateOf(session);
            survival *= waits.ChanceOfNone(perDay * session.DaysToFirst);
            if (session.Bursts.Count == 0)
                continue;
            yield return survival;
            foreach (double wait in session.WaitsInDays)
                yield return Math.Exp(-LiveHazard(waits, perDay, wait, session));
            survival = Math.Exp(-LiveHazard(waits, perDay, session.DaysAfterLast, session));
        }
    }

    // What builds up in the days after an event, once its dead time is over.
    private static double LiveHazard(WeibullWaits waits, double perDay, double days, Session session) =>
        days > session.DeadDays ? waits.Hazard(perDay * days) - waits.Hazard(perDay * session.DeadDays) : 0;
}
