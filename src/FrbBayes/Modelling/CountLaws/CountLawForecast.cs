namespace FrbBayes.Modelling.CountLaws;

/// <summary>The forecast of a count that is Poisson, given its group's multiplier.</summary>
/// <param name="law">The count law.</param>
/// <param name="thetas">The draws.</param>
/// <param name="expected">The expected count at each, before any multiplier.</param>
/// <param name="histories">What the group has already shown, at each; null for a new group.</param>
internal sealed class CountLawForecast(CountLaw law, double[][] thetas, double[] expected, GroupHistory[]? histories = null)
    : CountForecast(expected)
{
    private GammaMultiplier[] Multipliers => field ??= [.. thetas.Select((theta, i) => law.AtDraw(theta, History(i), i))];

    private MultiplierMeans[] Means => field ??= [.. thetas.Select((theta, i) => law.Means(theta, History(i)))];

    public override double Cdf(double count) => Cdf(count, duration: 1);

    public override double ChanceOfNoneIn(int parts) =>
        thetas.Select((theta, i) => Math.Pow(law.ChanceOfNone(theta, Expected[i] / parts), parts)).Average();

    public override double DurationFor(int bursts, double probability) =>
        DurationAt(duration => Cdf(bursts - 1, duration), 1 - probability, bursts);

    // Past a million, a Poisson count is normal to a part in a thousand, and may be too large for its sampler.
    public override double Draw(int draw, RandomStream random) =>
        (Expected[draw] * law.DrawMultiplier(thetas[draw], History(draw), random)) switch
        {
            > 1e6 and var mean => Math.Round(mean + Math.Sqrt(mean) * random.NextNormal()),
            > 0 and var mean => MathNet.Numerics.Distributions.Poisson.Sample(random, mean),
            _ => 0,
        };

    protected override double MeanAt(int draw) => Expected[draw] * Means[draw].Mean;

    protected override double MeanWaitAt(int draw) => Means[draw].MeanReciprocal / Expected[draw];

    private double Cdf(double count, double duration)
    {
        GammaMultiplier[] multipliers = Multipliers;
        double sum = 0;
        for (int i = 0; i < multipliers.Length; i++)
            sum += multipliers[i].Cdf(count, duration * Expected[i]);
        return sum / multipliers.Length;
    }

    private GroupHistory History(int draw) => histories?[draw] ?? default;
}
