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

    /// <summary>Null without a burst's time.</summary>
    public ModelTest? OfWaits(RandomStream random)
    {
        if (data.TimedBursts == 0)
            return null;
        if (KolmogorovSmirnov.Of(RescaledWaits.Of(terms, data, theta, random)) is not { Count: > 0 } shares)
            return null;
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
        // With both shape and scatter, nothing is left that the counts alone could show.
        if (terms.Shape is not null && terms.CountLaw.HasMultipliers)
            return null;
        SourceState state = terms.At(theta);
        var groups = new GroupCounts();
        foreach (Session session in data.Sessions)
            groups.Add(session.GroupName, session.BurstCount, RescaledWaits.HazardOver(terms, session, state));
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
        bool mayScatter = counts.Length > 1 && !terms.CountLaw.HasMultipliers;
        return test with { Cures = mayScatter ? [new Cure("--overdispersion", NewParameters: 1)] : [], Otherwise = otherwise };
    }

    /// <summary>Null without a fluence that has a threshold.</summary>
    public ModelTest? OfFluxes(RandomStream random) =>
        terms.Law is null ? null : new FluenceTest(terms.Law, data, theta).Run(random);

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
        if (!data.HasUnlistedBursts && shortWaits >= shares.Count * shares.Gap / 2 && shortWaits > 2 * nextDecade)
            yield return new Cure(Merge);
        if (terms.Shape is not null || !terms.CountLaw.IsGamma || data.HasUnlistedBursts)
            yield break;

        // Bursts at one instant have no Weibull density.
        string clustered = seconds.Contains(0) ? $"--prior clustered {Merge}" : "--prior clustered";
        yield return new Cure(clustered, NewParameters: 1);
    }
}
