using FrbBayes.Model;

namespace FrbBayes.Checking;

/// <summary>Tests the listed fluxes against the fitted survival function.</summary>
internal static class KolmogorovSmirnov
{
    public static FluxTest? Test(RateModel model, IReadOnlyList<Survey> surveys, double[] theta, RandomStream random)
    {
        Burst[] bursts = [.. surveys.SelectMany(survey => survey.Bursts)];
        if (bursts.Length == 0)
            return null;

        // A lower limit is placed at random in the tail beyond it, which keeps the shares uniform if the model is right.
        var fluxes = new FluxSurvival(model, surveys);
        Func<double, double> survival = fluxes.At(theta, fluxes.ListedBursts(theta));
        double[] shares =
        [
            .. bursts.Select(burst => survival(Math.Log(burst.Flux)) * (burst.IsLowerLimit ? random.NextDouble() : 1)).Order(),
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
