using MathNet.Numerics.RootFinding;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>
/// The predictive distribution of a count, averaged over draws of the parameters. Times are multiples of the row's own.
/// </summary>
/// <param name="expected">The expected count at each draw, before any multiplier.</param>
internal abstract class CountForecast(double[] expected)
{
    public double[] Expected => expected;

    /// <summary>The mean count at each draw, after any multiplier and dead time.</summary>
    public double[] MeanCounts => [.. Enumerable.Range(0, expected.Length).Select(MeanAt)];

    public double Mean => MeanCounts.Average();

    public double MedianOfMean => new SortedDraws(MeanCounts).Median;

    /// <summary>The least tail probability that it can tell from zero.</summary>
    public virtual double Resolution => 0;

    /// <summary>The chance of at most <paramref name="count"/> bursts.</summary>
    public abstract double Cdf(double count);

    /// <summary>The chance of no burst if the time is spent in so many equal and independent parts.</summary>
    public abstract double ChanceOfNoneIn(int parts);

    /// <summary>The time that gives at least <paramref name="bursts"/> with <paramref name="probability"/>.</summary>
    public abstract double DurationFor(int bursts, double probability);

    /// <summary>A random count at one of the draws.</summary>
    public abstract double Draw(int draw, RandomStream random);

    /// <summary>The least count that is not exceeded with <paramref name="probability"/>.</summary>
    public double Quantile(double probability)
    {
        double below = -1;
        double above = 0;
        while (above < 1e12 && Cdf(above) < probability)
        {
            below = above;
            above = 2 * above + 1;
        }

        while (above - below > Math.Max(1, 1e-4 * above))
        {
            double middle = Math.Floor((below + above) / 2);
            if (Cdf(middle) < probability)
                below = middle;
            else
                above = middle;
        }

        return above;
    }

    /// <summary>The mean wait for a first burst; null if it is infinite or nearly so.</summary>
    public double? MeanWait()
    {
        double[] waits = [.. Enumerable.Range(0, expected.Length).Select(MeanWaitAt).OrderDescending()];
        int tail = Math.Min((int)(3 * Math.Sqrt(waits.Length)), waits.Length - 1);

        // Hill's estimate of the tail's shape. From 1 up there is no mean, and from about 0.7 no sample would find it.
        double shape = waits.Take(tail).Sum(wait => Math.Log(wait / waits[tail])) / tail;
        return double.IsFinite(waits[0]) && shape < 0.7 ? waits.Average() : null;
    }

    protected abstract double MeanAt(int draw);

    protected abstract double MeanWaitAt(int draw);

    /// <summary>The time at which a chance that falls with time has fallen to <paramref name="target"/>.</summary>
    protected double DurationAt(Func<double, double> chance, double target, int bursts)
    {
        double Excess(double log) => chance(Math.Exp(log)) - target;
        double guess = Math.Log(bursts / MedianOfMean);
        double low = guess - 1;
        double high = guess + 1;
        while (Excess(low) < 0 && low > guess - 100)
            low -= 2;
        while (Excess(high) > 0)
        {
            high += 2;
            if (high > guess + 100)
                return double.PositiveInfinity;
        }

        return Brent.TryFindRoot(Excess, low, high, 1e-7, 100, out double root) ? Math.Exp(root) : double.PositiveInfinity;
    }
}
