using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.Terms;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>
/// Each group's rate is multiplied by a gamma variable of mean 1 and variance v = scatter², which is integrated out.
/// </summary>
internal sealed class NegativeBinomialCounts(ParameterList list) : CountLaw
{
    public const string Name = "scatter";

    private readonly Parameter scatter = list.Add(
        new Parameter(Name, "standard deviation of the groups' rate multipliers")
        {
            Domain = Interval.Positive,
            IncludesLowerBound = true,
            SearchLimits = new(0, 100),
            Starts = [0.5, 1.5, 0],
            NullValue = 0,
        }
    );

    public override IReadOnlyList<Parameter> Parameters => [scatter];

    public override bool CanPool => true;

    public override ICountPart Bind(IReadOnlyList<int> counts) => new Part(scatter.Index, counts);

    public override ICountPart BindPools(IReadOnlyList<GroupPool> pools, IReadOnlyList<int> counts) =>
        new PooledNegativeBinomial(scatter.Index, pools, counts);

    public override GammaMultiplier AtDraw(ReadOnlySpan<double> theta, GroupHistory history, int draw) =>
        Multiplier(theta, history);

    public override double DrawMultiplier(ReadOnlySpan<double> theta, GroupHistory history, RandomStream random)
    {
        (double mean, double v) = Multiplier(theta, history);
        return v < 1e-14 ? mean : mean * v * Gamma.Sample(random, 1 / v, 1);
    }

    public override MultiplierMeans Means(ReadOnlySpan<double> theta, GroupHistory history)
    {
        (double mean, double v) = Multiplier(theta, history);
        return new(mean, v < 1 ? 1 / (mean * (1 - v)) : double.PositiveInfinity);
    }

    // Given its history a group's multiplier is Gamma(1/v + n, 1/v + μ).
    private GammaMultiplier Multiplier(ReadOnlySpan<double> theta, GroupHistory history)
    {
        double v = theta[scatter.Index] * theta[scatter.Index];
        double seen = 1 + history.Observed * v;
        return new(seen / (1 + history.Expected * v), v / seen);
    }

    /// <summary>Σ_{j&lt;n} ln(1 + jv) − (n + 1/v) ln(1 + μv), summed over the groups.</summary>
    private sealed class Part(int index, IReadOnlyList<int> counts) : ICountPart
    {
        private readonly double[] observed = Lanes.Padded(counts.Select(count => (double)count));
        private readonly RisingFactorials rising = new(counts);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> slopes, Span<double> gradient)
        {
            double v = theta[index] * theta[index];
            ReadOnlySpan<Vector<double>> mus = expected.Vectors();
            ReadOnlySpan<Vector<double>> ns = observed.AsSpan().Vectors();
            Span<Vector<double>> byMu = slopes.Vectors();
            Vector<double> one = Vector<double>.One;
            Vector<double> sum = default;
            Vector<double> byV = default;
            for (int i = 0; i < mus.Length; i++)
            {
                // With L(y) = ln(1 + y) / y the term is −(1 + nv) μ L(μv), which holds its digits as v → 0.
                Vector<double> mu = mus[i];
                Vector<double> y = v * mu;
                Vector<double> inverse = one / (one + y);
                Vector<double> seen = one + v * ns[i];
                Vector<double> ratio = LogRatio.Of(y, inverse, out Vector<double> ratioSlope);
                sum -= seen * mu * ratio;
                byV -= mu * (ns[i] * inverse + mu * ratioSlope);
                byMu[i] = -seen * inverse;
            }

            double value = rising.Log(v, out double risingSlope) + Vector.Sum(sum);
            gradient[index] += 2 * theta[index] * (risingSlope + Vector.Sum(byV));
            return value;
        }
    }
}
