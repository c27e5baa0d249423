using MathNet.Numerics;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>A gamma-distributed multiplier, which makes a count negative binomial, or Poisson if it has no variance.</summary>
internal readonly record struct GammaMultiplier(double Mean, double RelativeVariance)
{
    // Up to this count, adding the terms is quicker than an incomplete gamma or beta function.
    private const int MostTerms = 60;

    /// <summary>The chance of at most <paramref name="count"/> bursts, of so many expected before the multiplier.</summary>
    public double Cdf(double count, double expected)
    {
        if (count < 0)
            return 0;
        double mu = expected * Mean;
        double v = RelativeVariance;
        double y = mu * v;
        if (y < 1e-7)
            return PoissonCdf(count, mu);
        if (count > MostTerms)
            return SpecialFunctions.BetaRegularized(1 / v, count + 1, 1 / (1 + y));

        double term = Math.Exp(-Math.Log(1 + y) / v);
        double sum = term;
        for (int k = 1; k <= count; k++)
        {
            term *= (mu + (k - 1) * y) / (k * (1 + y));
            sum += term;
        }

        return Math.Min(sum, 1);
    }

    private static double PoissonCdf(double count, double expected)
    {
        if (count > MostTerms)
            return SpecialFunctions.GammaUpperRegularized(count + 1, expected);
        double term = Math.Exp(-expected);
        double sum = term;
        for (int k = 1; k <= count; k++)
        {
            term *= expected / k;
            sum += term;
        }

        return Math.Min(sum, 1);
    }
}
