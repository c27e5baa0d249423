using FrbBayes.Model;

namespace FrbBayes.Checking;

/// <summary>Tests the listed fluxes against the fitted survival function.</summary>
internal static class KolmogorovSmirnov
{
    public static FluxTest? Test(RateModel model, IReadOnlyList<Survey> surveys, double[] theta, RandomStream random)
    {
        if (surveys.All(survey => survey.Bursts.Count == 0))
            return null;

        var fluxes = new FluxSurvival(model, surveys);
        Func<double, double> pooled = fluxes.Recorded(theta, fluxes.ListedBursts(theta));
        double[] shares =
        [
            .. surveys
                .Zip(fluxes.RecordedByEach(theta), (survey, own) => own is null ? [] : new PlainFluxes(survey, own).Draw(random))
                .SelectMany(logFluxes => logFluxes)
                .Select(pooled)
                .Order(),
        ];
        int n = shares.Length;
        double gap = shares.Select((share, i) => Math.Max(share - (double)i / n, (i + 1.0) / n - share)).Max();
        return new FluxTest
        {
            Bursts = n,
            Statistic = gap,
            PValue = PValue(gap, n),
        };
    }

    // Kolmogorov's limiting series, with Stephens' (1970) correction for small samples.
    public static double PValue(double gap, int count)
    {
        double scaled = gap * (Math.Sqrt(count) + 0.12 + 0.11 / Math.Sqrt(count));
        return scaled < 0.2
            ? 1
            : Math.Min(1, 2 * Enumerable.Range(1, 30).Sum(k => (k % 2 * 2 - 1) * Math.Exp(-2 * k * k * scaled * scaled)));
    }
}
