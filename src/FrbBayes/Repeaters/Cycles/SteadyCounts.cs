using FrbBayes.Modelling.CountLaws;
using FrbBayes.Repeaters.Likelihoods;
using MathNet.Numerics;

namespace FrbBayes.Repeaters.Cycles;

/// <summary>A source's counts beside those of a steady source, in forms that a scan of Poisson counts can take.</summary>
internal static class SteadyCounts
{
    /// <summary>
    /// The first suits the model best. Where counts are not Poisson each form is a guess at the likelihood, so a search tries
    /// the peaks of all.
    /// </summary>
    public static Tally[][] Of(SourceTerms terms, IReadOnlyList<Session> sessions, double[] theta)
    {
        SourceState steady = terms.At(theta);
        double reference = terms.Cycle!.ReferenceMjd;
        Tally Plain(Session session) =>
            new(session.MiddleMjd - reference, session.BurstCount, session.LiveDays * steady.SteadyRateOf(session));
        Session[][] sharing = terms.CountLaw.HasMultipliers ? sessions.InGroups() : [.. sessions.Chunk(1)];
        Tally[][] groups = Array.ConvertAll(sharing, group => Array.ConvertAll(group, Plain));
        Tally[] plain = [.. groups.SelectMany(group => group)];
        if (terms.Shape is null && !terms.CountLaw.HasMultipliers)
            return [plain];

        // Expected counts are scaled to the total seen, as a free rate would scale them.
        double scale = plain.Sum(tally => tally.Bursts) / plain.Sum(tally => tally.Expected);
        GroupHistory[] totals = Array.ConvertAll(
            groups,
            group => new GroupHistory((int)group.Sum(tally => tally.Bursts), scale * group.Sum(tally => tally.Expected))
        );
        double v = MultiplierVariance(totals);
        Tally[] Weighted(Func<GroupHistory, double> ofBursts, Func<GroupHistory, double> ofExpected) =>
        [
            .. from g in Enumerable.Range(0, groups.Length)
            from tally in groups[g]
            select new Tally(tally.Days, tally.Bursts * ofBursts(totals[g]), tally.Expected * ofExpected(totals[g])),
        ];

        // A count of variance μ (1 + vμ) says 1 + vμ times less than Poisson's (Wedderburn 1974).
        double Weight(GroupHistory total) => 1 / (1 + v * total.Expected);
        Tally[] discounted = Weighted(Weight, Weight);
        if (groups.Length == plain.Length)
            return [discounted, plain];

        // Within a group the counts are Poisson, about the group's own rate.
        Tally[] withinGroups = Weighted(_ => 1, total => (1 + v * total.Observed) * Weight(total));
        return [withinGroups, discounted, plain];
    }

    // The negative binomial's best, to a factor of 1.2.
    private static double MultiplierVariance(GroupHistory[] totals)
    {
        double LogLikelihood(double v) =>
            totals.Sum(total =>
                total.Observed * Math.Log(v)
                + SpecialFunctions.GammaLn(total.Observed + 1 / v)
                - SpecialFunctions.GammaLn(1 / v)
                - (total.Observed + 1 / v) * Math.Log(1 + total.Expected * v)
            );
        return Enumerable.Range(0, 76).Select(i => 1e-4 * Math.Pow(1.2, i)).MaxBy(LogLikelihood);
    }
}
