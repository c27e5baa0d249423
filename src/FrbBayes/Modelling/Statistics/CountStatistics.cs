using FrbBayes.Modelling.CountLaws;
using MathNet.Numerics;

namespace FrbBayes.Modelling.Statistics;

/// <summary>A group's bursts, and the number that a fit expects of it before any multiplier.</summary>
internal sealed record GroupCount(string Name, int Observed, double Expected);

/// <summary>Sums the counts of rows by their group.</summary>
internal sealed class GroupCounts
{
    private readonly OrderedDictionary<string, GroupCount> byName = new(StringComparer.OrdinalIgnoreCase);

    public void Add(string group, int observed, double expected) =>
        byName[group] = byName.TryGetValue(group, out GroupCount? sum)
            ? new GroupCount(sum.Name, sum.Observed + observed, sum.Expected + expected)
            : new GroupCount(group, observed, expected);

    public GroupCount[] ToArray() => [.. byName.Values];
}

/// <summary>Tests the groups' counts against their count law.</summary>
internal static class CountStatistics
{
    // The variances of a multiplier that are tried: from one that adds a hundredth to the variance of the largest count, to a
    // scatter of 10. Steps of this size lose at most 4% of the statistic.
    private const double LeastExcess = 0.01;
    private const double LargestVariance = 100;
    private const double VarianceRatio = 1.5;

    /// <summary>The test, in words that suit every model; null without a statistic.</summary>
    public static ModelTest? Test(IReadOnlyList<Outcome> outcomes) =>
        outcomes.Count == 0
            ? null
            : new ModelTest(
                "The counts scatter no more than the model allows",
                "The counts scatter more than the model allows",
                outcomes
            );

    /// <summary>Every statistic that suits counts which are Poisson, given their multipliers.</summary>
    public static List<Outcome> Of(GroupCount[] groups, CountLaw law, double[] theta, bool isRateFitted)
    {
        List<Outcome> outcomes = [];
        if (groups.Length == 0 || !law.IsGamma)
            return outcomes;

        // A fitted rate matches the total count, and so a lone group's, whatever that is.
        GammaMultiplier multiplier = law.AtDraw(theta, default, 0);
        if (groups.Length > 1 || !isRateFitted)
            outcomes.Add(Outlier(groups, multiplier));
        if (groups.Length == 1 || multiplier.RelativeVariance > 0)
            return outcomes;

        outcomes.Add(Scatter(groups));
        if (!isRateFitted)
        {
            var total = new GroupCount("the whole", groups.Sum(group => group.Observed), groups.Sum(group => group.Expected));
            outcomes.Add(Outlier([total], multiplier));
        }

        return outcomes;
    }

    /// <summary>
    /// The likelihood-ratio test for a gamma multiplier on each group's rate, with the expected counts held. The null lies on a
    /// boundary, so the tail is half that of χ²₁ (Self and Liang 1987).
    /// </summary>
    public static Outcome Scatter(GroupCount[] groups)
    {
        double largest = Math.Max(groups.Max(group => group.Expected), 1);
        double best = 0;
        for (double variance = LargestVariance; variance > LeastExcess / largest; variance /= VarianceRatio)
            best = Math.Max(best, LogRatio(groups, variance));
        return new Outcome(best > 0 ? SpecialFunctions.Erfc(Math.Sqrt(best)) / 2 : 1);
    }

    // ln of the negative binomial's likelihood over Poisson's: Σ_{j<n} ln(1 + jv) − (n + 1/v) ln(1 + μv) + μ, for each group.
    private static double LogRatio(GroupCount[] groups, double v)
    {
        // Many groups share a small count, and with it the sum over j.
        var rising = new Dictionary<int, double>();
        double sum = 0;
        foreach ((_, int n, double mu) in groups)
        {
            if (!rising.TryGetValue(n, out double overJ))
                rising[n] = overJ = n * Math.Log(v) + SpecialFunctions.GammaLn(n + 1 / v) - SpecialFunctions.GammaLn(1 / v);
            sum += overJ - (n + 1 / v) * Math.Log(1 + mu * v) + mu;
        }

        return sum;
    }

    private static Outcome Outlier(GroupCount[] groups, GammaMultiplier multiplier)
    {
        GroupCount worst = groups[0];
        double least = 1;
        foreach (GroupCount group in groups)
        {
            double atMost = multiplier.Cdf(group.Observed, group.Expected);
            double atLeast = 1 - multiplier.Cdf(group.Observed - 1, group.Expected);
            double tail = Math.Min(atMost, atLeast);
            if (tail < least)
            {
                least = tail;
                worst = group;
            }
        }

        string detail = $"{worst.Name} has {Prose.Count(worst.Observed, "burst")}, against {worst.Expected.Show(2)} expected";
        return new Outcome(Outcome.LeastOf(2 * groups.Length, least), detail);
    }
}
