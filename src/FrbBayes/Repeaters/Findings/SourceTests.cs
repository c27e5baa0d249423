using FrbBayes.Modelling;
using FrbBayes.Modelling.Statistics;
using FrbBayes.Repeaters.Likelihoods;

namespace FrbBayes.Repeaters.Findings;

/// <summary>Tests a source's waits, counts and fluences against the model at one θ.</summary>
internal sealed class SourceTests(SourceTerms terms, RepeatingSource data, double[] theta)
{
    // The components of one burst are up to tens of milliseconds apart.
    private const double ComponentSeconds = 0.1;

    private const string FitApart = "Fit the source's active and quiet times apart, and check that no burst is listed twice.";

    private static readonly string Merge = $"--merge-s {ComponentSeconds.Plain()}";

    /// <summary>Null without a burst.</summary>
    public ModelTest? OfWaits()
    {
        if (data.TimedBursts == 0)
            return null;
        var shares = KolmogorovSmirnov.Of(RescaledWaits.Of(terms, data.Sessions, theta));
        return new ModelTest(
            "The waits between bursts are consistent with the fitted model",
            "The waits between bursts do not follow the fitted model",
            [new Outcome(shares.PValue)]
        )
        {
            Cures = CuresForWaits(shares),
            Otherwise = FitApart,
            Record = new WaitTest
            {
                Waits = shares.Count,
                Statistic = shares.Gap,
                PValue = shares.PValue,
            },
        };
    }

    /// <summary>Null if the counts leave nothing to test.</summary>
    public ModelTest? OfCounts()
    {
        var groups = new GroupCounts();
        foreach (Session session in data.Sessions)
            groups.Add(session.GroupName, session.Bursts.Count, RescaledWaits.HazardOver(terms, session, theta));
        GroupCount[] counts = groups.ToArray();

        // Clustered counts have no closed form. But a multiplier on a session's hazard enters the likelihood just as one on a
        // Poisson rate does, so the test of scatter holds with the hazard in place of the expected count.
        bool isRateFitted = terms.Parameters.IsFree(terms.Parameters.Rate);
        List<Outcome> outcomes =
            terms.Shape is null ? CountStatistics.Of(counts, terms.CountLaw, theta, isRateFitted)
            : counts.Length > 1 ? [CountStatistics.Scatter(counts)]
            : [];
        if (CountStatistics.Test(outcomes) is not { } test)
            return null;

        string otherwise = terms.Shape is null ? "Check that session's duration and threshold." : FitApart;
        return test with { Cures = counts.Length > 1 ? CuresForCounts() : [], Otherwise = otherwise };
    }

    /// <summary>Null without a fluence that has a threshold.</summary>
    public ModelTest? OfFluxes(RandomStream random)
    {
        // The share of bursts above each one is (σ / F)^b. A lower limit takes a random place above itself.
        double b = terms.IndexAt(theta);
        List<double> shares = [];
        List<double> logFluxes = [];
        List<double> logThresholds = [];
        foreach (Session session in data.Sessions)
        {
            foreach (SourceBurst burst in session.Bursts)
            {
                if (burst.Flux is not { } flux || session.Threshold is not { } threshold)
                    continue;
                double place = burst.IsLowerLimit ? random.NextDouble() : 1;
                shares.Add(Math.Min(Math.Pow(threshold / flux, b), 1) * place);
                logFluxes.Add(Math.Log(Math.Max(flux, threshold)) - Math.Log(place) / b);
                logThresholds.Add(Math.Log(threshold));
            }
        }

        if (shares.Count == 0)
            return null;
        double ExpectedAbove(double logFlux)
        {
            double sum = 0;
            foreach (double logThreshold in logThresholds)
                sum += Math.Exp(-b * Math.Max(logFlux - logThreshold, 0));
            return sum;
        }

        var test = KolmogorovSmirnov.Of(shares);
        Outcome? brightEnd = BrightEnd.Test([.. logFluxes], ExpectedAbove, data.UnitLabel);
        return FluxStatistics.Test(data.Quantity, test, Bend.Test(shares), brightEnd) with
        {
            Cures = FluxStatistics.DropIfMany(data.BelowThreshold(), test),
            Otherwise =
                "Raise the thresholds in the sessions table to where the search is complete and one power law holds, and "
                + "leave out the bursts below them.",
        };
    }

    private IEnumerable<Cure> CuresForCounts()
    {
        if (terms.CountLaw.HasMultipliers)
            yield break;

        // Scatter can take the place of clustering only if the bursts fall evenly within their sessions.
        if (terms.Shape is null)
            yield return new Cure("--overdispersion", NewParameters: 1);
        else if (KolmogorovSmirnov.Of(data.Sessions.SelectMany(RescaledWaits.GivenCount)).PValue > Cure.Suspicious)
            yield return new Cure("--overdispersion in place of the prior on shape");
    }

    private IEnumerable<Cure> CuresForWaits(KolmogorovSmirnov shares)
    {
        double[] seconds =
        [
            .. data.Sessions.SelectMany(session => session.WaitsInDays, (_, days) => days * Session.SecondsPerDay),
        ];

        // Short waits are components if they make half of the test's gap and stand apart. Under clustering, the next decade of
        // waits holds about as many.
        int shortWaits = seconds.Count(wait => wait < ComponentSeconds);
        int nextDecade = seconds.Count(wait => wait is >= ComponentSeconds and < 10 * ComponentSeconds);
        if (shortWaits >= shares.Count * shares.Gap / 2 && shortWaits > 2 * nextDecade)
            yield return new Cure(Merge);
        if (terms.Shape is not null)
            yield break;

        // Bursts at one instant have no Weibull density.
        string clustered = seconds.Contains(0) ? $"--prior clustered {Merge}" : "--prior clustered";
        yield return terms.CountLaw.HasMultipliers
            ? new Cure($"{clustered} in place of the scatter")
            : new Cure(clustered, NewParameters: 1);
    }
}
