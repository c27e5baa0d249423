using MathNet.Numerics;

namespace FrbBayes.CountLaws;

/// <summary>Every group sees the same rate.</summary>
internal sealed class PoissonCounts : CountLaw, ICountPart
{
    /// <summary>Up to this count, adding the terms is quicker than an incomplete gamma or beta function.</summary>
    public const int MostTerms = 60;

    public override int ParameterCount => 0;

    public static double Cdf(double count, double expected)
    {
        if (count > MostTerms)
            return SpecialFunctions.GammaUpperRegularized(count + 1, expected);
        double term = Math.Exp(-expected),
            sum = term;
        for (int k = 1; k <= count; k++)
            sum += term *= expected / k;
        return count < 0 ? 0 : Math.Min(sum, 1);
    }

    public override ICountPart Bind(IReadOnlyList<int> counts) => this;

    public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> slopes, Span<double> gradient)
    {
        slopes.Fill(-1);
        return Lanes.Dot(slopes, expected);
    }

    public override double Cdf(ReadOnlySpan<double> theta, double count, double expected, GroupHistory history) =>
        Cdf(count, expected);

    public override double DrawMultiplier(ReadOnlySpan<double> theta, GroupHistory history, RandomStream random) => 1;

    public override (double Mean, double MeanReciprocal) MultiplierMeans(ReadOnlySpan<double> theta, GroupHistory history) =>
        (1, 1);
}
