using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Quadrature;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Tests;

public class PriorTests
{
    private static readonly (Prior Prior, double Median)[] Known =
    [
        (Prior.Uniform(2, 8), 5),
        (Prior.LogUniform(1e-3, 1e9), 1e3),
        (Prior.PowerLaw(-0.5, 0, 16), 4),
        (Prior.PowerLaw(-2, 1, double.PositiveInfinity), 2),
        (Prior.Normal(-3, 2), -3),
        (Prior.Normal(0, 2).TruncatedTo(Interval.Positive), 1.3489795),
        (Prior.TruncatedNormal(0, 1, 10, 20), 10.0684118),
        (Prior.TruncatedNormal(0, 1, double.NegativeInfinity, 0), -0.6744898),
        (Prior.HalfNormal(1e-3), 6.744898e-4),
        (Prior.LogNormal(7.6, 0.7), Math.Exp(7.6)),
        (Prior.Gamma(2, 3), 5.0350410),
        (Prior.Exponential(50), 50 * Math.Log(2)),
        (Prior.StudentT(3, 1, 2), 1),
        (Prior.Cauchy(0, 5).TruncatedTo(Interval.Positive), 5),
        (Prior.Beta(2, 1, 1, 3), 1 + Math.Sqrt(2)),
    ];

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Known.Length)];

    [Theory]
    [MemberData(nameof(Indices))]
    public void Integrates_to_one_with_the_right_median_and_gradient(int index)
    {
        (Prior prior, double median) = Known[index];
        Close.Relative(median, prior.Quantile(0.5), 1e-6);
        foreach (bool logarithmic in prior.Support.Low >= 0 ? [false, true] : (bool[])[false])
        {
            var density = new PosteriorDensity(Density.Flat(1), [prior], [logarithmic], rescales: true);
            var lattice = new Patchwork(Landscape.Of(density), marginal: 0);
            Assert.Equal(0, lattice.LogIntegral, 1e-5);
            double found = density.Constrain([new Marginal(lattice, u => u).Quantile(0.5)])[0];
            Close.Relative(median, logarithmic ? Math.Exp(found) : found, 1e-3);
            Assert.All((double[])[-3, -0.2, 0.7], u => Close.Gradient(density, [u]));
            Assert.Equal(0.7, density.Unconstrain(density.Constrain([0.7]))[0], 1e-9);
        }
    }

    [Fact]
    public void Unbounded_flat_priors_are_improper()
    {
        Assert.False(Prior.Uniform(0, double.PositiveInfinity).IsProper);
        Assert.False(Prior.LogUniform(0, 1).IsProper);
        Assert.True(Prior.Uniform(double.NegativeInfinity, 1).TruncatedTo(Interval.Positive).IsProper);
    }

    [Fact]
    public void Impossible_arguments_are_refused() =>
        Assert.All(
            (Func<Prior>[])
                [
                    () => Prior.Uniform(2, 1),
                    () => Prior.Uniform(double.NaN, 1),
                    () => Prior.Normal(0, 0),
                    () => Prior.LogUniform(-1, 1),
                    () => Prior.Gamma(-1, 1),
                    () => Prior.Fixed(double.NaN),
                    () => Prior.TruncatedNormal(0, 1, 100, 200),
                    () => Prior.Uniform(-2, -1).TruncatedTo(Interval.Positive),
                ],
            create => Assert.Throws<ArgumentException>(create)
        );
}
