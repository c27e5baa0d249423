using FrbBayes.Population.Likelihoods;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Population.Findings;

/// <summary>
/// Looks for surveys in which the bursts of high DM are the ones without a redshift. Distant hosts are then being missed, and
/// those that are found make the universe seem to have more DM for each redshift than it has.
/// </summary>
internal static class HostSelection
{
    private const double FalseAlarmRate = 0.01;

    // A cut has cured a survey once what is left of the trend is within one standard deviation.
    private const double CuredScore = 1;

    public static IEnumerable<Warning> Warnings(IReadOnlyList<Survey> surveys)
    {
        (Survey Survey, Candidate[] Bursts)[] mixed =
            [.. surveys.Select(survey => (survey, Bursts: Candidates(survey))).Where(own => Trend(own.Bursts).Variance > 0)];
        (double Excess, double Variance)[] trends = [.. mixed.Select(own => Trend(own.Bursts))];
        double pooled = Score((trends.Sum(trend => trend.Excess), trends.Sum(trend => trend.Variance)));

        // One survey's trend must not be hidden by the others' lack of one.
        double tail = Math.Min(Tail(pooled), trends.Length * Tail(trends.Select(Score).DefaultIfEmpty().Max()));
        if (mixed.Length == 0 || tail * Math.Min(trends.Length, 2) > FalseAlarmRate)
            yield break;

        double worst = trends.Max(Score);
        IEnumerable<string> cuts = mixed
            .Where(own => Score(Trend(own.Bursts)) >= Math.Min(CuredScore, worst))
            .Select(own => $"{Cut(own.Bursts).Plain()} for {own.Survey.Name}");
        yield return new Warning(
            "missing-hosts",
            "The bursts without a redshift are mostly those of high DM, so distant hosts are probably being missed. That biases "
                + $"h0 low. Give the surveys a column max_redshift_dm, with at most {Prose.List(cuts)}."
        );
    }

    private static double Tail(double score) => Normal.CDF(0, 1, -score);

    private static double Score((double Excess, double Variance) trend) =>
        trend.Variance > 0 ? trend.Excess / Math.Sqrt(trend.Variance) : 0;

    private static Candidate[] Candidates(Survey survey) =>
        [
            .. survey.Bursts
                .Where(burst => burst.Dm is not null && Sighting.UsesRedshift(survey, burst))
                .Select(burst => new Candidate(Sighting.ExcessDmOf(survey, burst)!.Value, burst.Redshift is not null))
                .OrderBy(burst => burst.ExcessDm),
        ];

    // Wilcoxon's rank sum of the bursts without a host, less its mean, and its variance.
    private static (double Excess, double Variance) Trend(ReadOnlySpan<Candidate> bursts)
    {
        double hostless = 0;
        double ranks = 0;
        for (int rank = 0; rank < bursts.Length; rank++)
            (hostless, ranks) = bursts[rank].HasHost ? (hostless, ranks) : (hostless + 1, ranks + rank);
        int all = bursts.Length;
        return (ranks - hostless * (all - 1) / 2, hostless * (all - hostless) * (all + 1) / 12);
    }

    // The highest whole DM below which the trend is gone.
    private static double Cut(Candidate[] bursts)
    {
        int kept = bursts.Length - 1;
        while (Score(Trend(bursts.AsSpan(0, kept))) >= CuredScore)
            kept--;
        return Math.Ceiling(bursts[kept].ExcessDm) - 1;
    }

    private readonly record struct Candidate(double ExcessDm, bool HasHost);
}
