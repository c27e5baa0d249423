using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>A user's count law. Each group's multiplier m(z) is integrated out numerically, over the normal variable z.</summary>
internal sealed class UserCountLaw(ICountLaw law, ParameterList list) : CountLaw
{
    // Multiples of this, modulo 1, spread evenly however many of them are taken.
    private const double GoldenShare = 0.6180339887498949;

    // Fewer than one group in a million lies beyond this z.
    private const double CheckedReach = 5;

    // A cubic through four nodes may miss ln m between them by this share of its rise over the four, or by the least miss.
    // A step tanh(kz) passes up to k = 3, where the integrals are still right to 10⁻⁴.
    private const double MostMissedShare = 0.01;
    private const double LeastMiss = 2e-3;

    private readonly UserParameters own = new(law, list);

    public override IReadOnlyList<Parameter> Parameters => own.All;

    public override ICountPart Bind(IReadOnlyList<int> counts) => new Part(law, own, [.. counts]);

    public override double DrawMultiplier(ReadOnlySpan<double> theta, GroupHistory history, RandomStream random) =>
        GridAt(theta).Quantile(history, random.NextDouble());

    public override MultiplierMeans Means(ReadOnlySpan<double> theta, GroupHistory history)
    {
        MultiplierGrid grid = GridAt(theta);
        double LogIntegralWith(int bursts) => grid.LogIntegral(history with { Observed = bursts }, out _);
        double log = LogIntegralWith(history.Observed);
        return new(Math.Exp(LogIntegralWith(history.Observed + 1) - log), Math.Exp(LogIntegralWith(history.Observed - 1) - log));
    }

    public override double Mean(ReadOnlySpan<double> theta, GroupHistory history)
    {
        GridAt(theta).LogIntegral(history, out double mean);
        return mean;
    }

    public override double ChanceOfNone(ReadOnlySpan<double> theta, double expected) =>
        Math.Exp(GridAt(theta).LogIntegral(new(0, expected), out _));

    // One value at each draw is enough, since a forecast averages over thousands.
    public override GammaMultiplier AtDraw(ReadOnlySpan<double> theta, GroupHistory history, int draw) =>
        new(GridAt(theta).Quantile(history, (draw + 0.5) * GoldenShare % 1), 0);

    /// <summary>The integrals take the law to be smooth between the nodes of their grid, so it is looked at there.</summary>
    public override IEnumerable<Warning> Doubts(double[] theta)
    {
        const double Step = MultiplierGrid.SharedStep;
        double[] values = own.Values(theta);
        for (double z = -CheckedReach; z <= CheckedReach; z += Step / 4)
        {
            double At(double steps) => law.LogMultiplier(z + steps * Step, values);
            double cubic = (9 * (At(-0.5) + At(0.5)) - At(-1.5) - At(1.5)) / 16;
            double rise = Math.Abs(At(1.5) - At(0)) + Math.Abs(At(0) - At(-1.5));
            if (Math.Abs(At(0) - cubic) > Math.Max(MostMissedShare * rise, LeastMiss))
            {
                string message =
                    $"Your count law bends too sharply near z = {(z + Step).Decimals(1)} for the integral over each group's "
                    + "multiplier, so the numbers and the evidence may be wrong. Spread any step over at least 1 in z.";
                return [new Warning("rough-count-law", message)];
            }
        }

        return [];
    }

    private MultiplierGrid GridAt(ReadOnlySpan<double> theta) => new(law, own.Values(theta));

    private sealed class Part(ICountLaw law, UserParameters own, int[] counts) : ICountPart
    {
        public int GradientCost => 1 + 2 * own.Count;

        public double ApplyWithoutSlopes(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> scratch) =>
            Sum(own.Values(theta), expected, scratch);

        public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> slopes, Span<double> gradient)
        {
            slopes.Clear();
            for (int k = 0; k < own.Count; k++)
            {
                Interval bracket = UserParameters.Bracket(own.All[k], theta);
                double below = Sum(own.ValuesWith(theta, k, bracket.Low), expected, slopes);
                double above = Sum(own.ValuesWith(theta, k, bracket.High), expected, slopes);
                gradient[own.All[k].Index] += (above - below) / bracket.Width;
            }

            return Sum(own.Values(theta), expected, slopes);
        }

        private double Sum(double[] values, ReadOnlySpan<double> expected, Span<double> slopes)
        {
            var grid = new MultiplierGrid(law, values);
            double sum = 0;
            for (int group = 0; group < counts.Length; group++)
            {
                sum += grid.LogIntegral(new GroupHistory(counts[group], expected[group]), out double meanMultiplier);
                slopes[group] = -meanMultiplier;
            }

            return sum;
        }
    }
}
