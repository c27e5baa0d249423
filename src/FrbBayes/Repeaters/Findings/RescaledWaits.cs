using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;

namespace FrbBayes.Repeaters.Findings;

/// <summary>Turns each burst's wait into a share that is uniform and independent if the model is right.</summary>
internal static class RescaledWaits
{
    public static IEnumerable<double> Of(SourceTerms terms, IReadOnlyList<Session> sessions, double[] theta) =>
        terms.CountLaw.HasMultipliers ? sessions.SelectMany(GivenCount) : ByHazard(terms, sessions, theta);

    /// <summary>The hazard that builds up over a whole session. For a Poisson process it is the expected count.</summary>
    public static double HazardOver(SourceTerms terms, Session session, double[] theta)
    {
        double perDay = terms.RateOf(session, theta);
        if (terms.Shape is null)
            return perDay * session.Days;

        // The chance of a very long first wait underflows to zero.
        var waits = new WeibullWaits(terms.ShapeAt(theta));
        double hazard = -Math.Log(Math.Max(waits.ChanceOfNone(perDay * session.DaysToFirst), double.Epsilon));
        foreach (double wait in session.WaitsInDays)
            hazard += waits.Hazard(perDay * wait);
        return session.Bursts.Count == 0 ? hazard : hazard + waits.Hazard(perDay * session.DaysAfterLast);
    }

    // Time rescaling (Brown et al. 2002): the hazard that builds up between bursts is exponential. What has built up when a
    // session ends is carried into the next, so no wait is cut short, and empty sessions count too.
    private static IEnumerable<double> ByHazard(SourceTerms terms, IReadOnlyList<Session> sessions, double[] theta)
    {
        var waits = new WeibullWaits(terms.ShapeAt(theta));
        double survival = 1;
        foreach (Session session in sessions)
        {
            double perDay = terms.RateOf(session, theta);
            survival *= waits.ChanceOfNone(perDay * session.DaysToFirst);
            if (session.Bursts.Count == 0)
                continue;
            yield return survival;
            foreach (double wait in session.WaitsInDays)
                yield return Math.Exp(-waits.Hazard(perDay * wait));
            survival = Math.Exp(-waits.Hazard(perDay * session.DaysAfterLast));
        }
    }

    /// <summary>
    /// Whatever a session's multiplier, its bursts fall uniformly. The first of n leaves a share of the time whose n-th power is
    /// uniform.
    /// </summary>
    public static IEnumerable<double> GivenCount(Session session)
    {
        double daysLeft = session.Days;
        int burstsLeft = session.Bursts.Count;
        foreach (double wait in session.WaitsInDays.Prepend(session.DaysToFirst).Take(burstsLeft))
        {
            yield return daysLeft > wait ? Math.Pow(1 - wait / daysLeft, burstsLeft) : 0;
            daysLeft -= wait;
            burstsLeft--;
        }
    }
}
