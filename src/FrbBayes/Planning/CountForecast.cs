using FrbBayes.CountLaws;
using FrbBayes.Inference.Diagnostics;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Planning;

/// <summary>The predictive distribution of a count: the count law, averaged over draws of the parameters.</summary>
/// <param name="law">The count law.</param>
/// <param name="thetas">The draws.</param>
/// <param name="expected">The expected count at each, before any multiplier.</param>
/// <param name="histories">What the group has already shown, at each; null for a new group.</param>
internal sealed class CountForecast(CountLaw law, double[][] thetas, double[] expected, GroupHistory[]? histories = null)
{
    public double Mean => Means().Average();

    public double MedianOfMean => new SortedDraws([.. Means()]).Median;

    /// <summary>
    /// The chance of at most <paramref name="count"/> bursts in <paramref name="duration"/> times the survey's time.
    /// </summary>
    public double Cdf(double count, double duration = 1)
    {
        double sum = 0;
        for (int i = 0; i < thetas.Length; i++)
            sum += law.Cdf(thetas[i], count, duration * expected[i], History(i));
        return sum / thetas.Length;
    }

    /// <summary>The least count that is not exceeded with <paramref name="probability"/>.</summary>
    public double Quantile(double probability)
    {
        double below = -1,
            above = 0;
        while (above < 1e12 && Cdf(above) < probability)
            (below, above) = (above, 2 * above + 1);
        while (above - below > Math.Max(1, 1e-4 * above))
        {
            double middle = Math.Floor((below + above) / 2);
            (below, above) = Cdf(middle) < probability ? (middle, above) : (below, middle);
        }

        return above;
    }

    /// <summary>
    /// The multiple of the survey's time that gives at least <paramref name="bursts"/> with <paramref name="probability"/>.
    /// </summary>
    public double DurationFor(int bursts, double probability)
    {
        double Shortfall(double log) => Cdf(bursts - 1, Math.Exp(log)) - (1 - probability);
        double guess = Math.Log(bursts / MedianOfMean),
            low = guess - 1,
            high = guess + 1;
        while (Shortfall(low) < 0 && low > guess - 100)
            low -= 2;
        while (Shortfall(high) > 0)
        {
            if ((high += 2) > guess + 100)
                return double.PositiveInfinity;
        }

        return Brent.TryFindRoot(Shortfall, low, high, 1e-7, 100, out double root) ? Math.Exp(root) : double.PositiveInfinity;
    }

    /// <summary>
    /// The mean wait for a first burst, as a multiple of the survey's time; null if it is infinite or nearly so.
    /// </summary>
    public double? MeanWait()
    {
        double[] waits =
        [
            .. expected.Select((mu, i) => law.MultiplierMeans(thetas[i], History(i)).MeanReciprocal / mu).OrderDescending(),
        ];
        int tail = Math.Min((int)(3 * Math.Sqrt(waits.Length)), waits.Length - 1);

        // Hill's estimate of the tail's shape. From 1 up there is no mean, and from about 0.7 no sample would find it.
        double shape = waits.Take(tail).Sum(wait => Math.Log(wait / waits[tail])) / tail;
        return double.IsFinite(waits[0]) && shape < 0.7 ? waits.Average() : null;
    }

    private GroupHistory History(int draw) => histories?[draw] ?? default;

    private IEnumerable<double> Means() => expected.Select((mu, i) => mu * law.MultiplierMeans(thetas[i], History(i)).Mean);
}
