using FrbBayes.Inference.Evidence;
using FrbBayes.Inference.Quadrature;
using FrbBayes.Inference.Samplers;
using FrbBayes.Inference.Search;
using MathNet.Numerics;
using Gamma = MathNet.Numerics.Distributions.Gamma;

namespace FrbBayes.Inference.Tests;

public class QuadratureTests
{
    // x is normal, and given x, y lies on a parabola and z has the width e^(x/2): a banana and a funnel.
    private static readonly Density Bent = new(3, (p, gradient) =>
    {
        double off = p[1] - p[0] * p[0] / 2,
            narrow = Math.Exp(-p[0]);
        (gradient[0], gradient[1], gradient[2]) = (-p[0] + off * p[0] + (p[2] * p[2] * narrow - 1) / 2, -off, -p[2] * narrow);
        return -(p[0] * p[0] + off * off + p[2] * p[2] * narrow + p[0]) / 2 - 3 * Constants.LogSqrt2Pi;
    });

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(15)]
    [InlineData(1e5)]
    public void Matches_a_gamma_distribution(double shape)
    {
        var ofLog = new Density(1, (y, gradient) => shape * y[0] - (shape - (gradient[0] = shape - Math.Exp(y[0]))));
        var lattice = new Patchwork(Landscape.Of(ofLog), marginal: 0);
        var marginal = new Marginal(lattice, Math.Exp);
        Assert.Equal(SpecialFunctions.GammaLn(shape), lattice.LogIntegral, 1e-6);
        Assert.All((double[])[0.005, 0.025, 0.5, 0.975, 0.995], p =>
            Assert.Equal(p, Gamma.CDF(shape, 1, marginal.Quantile(p)), 3e-5)
        );
        Close.Relative(Math.Sqrt(shape), marginal.Moments(x => x).StandardDeviation, 1e-5);

        // The shortest interval starts at zero if the density only falls, and otherwise has equal densities at its ends.
        Interval shortest = marginal.HighestDensity(0.9);
        if (shape <= 1)
            Assert.Equal(0, shortest.Low, 1e-6);
        else
            Assert.Equal(Gamma.PDFLn(shape, 1, shortest.Low), Gamma.PDFLn(shape, 1, shortest.High), 0.01);
    }

    [Fact]
    public void Follows_a_banana_and_a_funnel_within_its_stated_error()
    {
        var lattice = new Patchwork(Landscape.Of(Bent), marginal: 0);
        Assert.Equal(0, lattice.LogIntegral, Math.Min(lattice.Error, 1e-5));
        Assert.Equal(1.959964, new Marginal(lattice, x => x).Quantile(0.975), 3e-4);
        Assert.Equal(
            0.5,
            new Marginal(new Patchwork(Landscape.Of(Bent), marginal: 1), y => y).Moments(y => y).Mean,
            1e-4
        );
        Assert.Empty(
            SamplerHarness.Faults(Sampler.Exact, Bent, [new("y", p => p[1], 0.5), new("z²", p => p[2] * p[2], Math.Exp(0.5))])
        );
    }

    [Fact]
    public void Refuses_a_density_without_a_finite_integral() =>
        Assert.Contains(
            "no finite integral",
            Assert.Throws<InferenceException>(() => new Patchwork(Landscape.Of(Density.Flat(1)))).Message
        );

    [Fact]
    public void Bridge_sampling_is_unbiased_and_states_its_error_honestly()
    {
        double[] scores =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(seed =>
                {
                    LogEvidence found = BridgeSampling
                        .Estimate(
                            Bent,
                            null,
                            Sampler.Nuts.Sample(Bent, new SamplerSettings { Seed = seed, Draws = 1500 }),
                            new RandomStream(seed, 99),
                            threads: 1
                        )!;
                    return found.Value / found.Error;
                }),
        ];
        Assert.InRange(scores.Average(), -1, 1);
        Assert.InRange(Math.Sqrt(scores.Average(z => z * z)), 0.5, 1.7);
    }

    [Fact]
    public void A_compressed_measure_keeps_smooth_sums() => Seeded.ForAll(30, random =>
        {
            double[] values = [.. Enumerable.Range(0, random.Pick(1, 3, 7, 10_000)).Select(_ => random.Between(0, 4))];
            Node[] nodes =
            [
                .. Enumerable.Range(0, 10_000).Select(_ => new Node(random.Pick(values), Math.Exp(random.Between(-9, 0)))),
            ];
            Node[] few = GaussRule.Compress(nodes, x => (int)x);
            Assert.InRange(few.Length, 1, 24);
            Close.Relative(
                nodes.Sum(node => node.Weight * Math.Exp(-2 * node.X)),
                few.Sum(node => node.Weight * Math.Exp(-2 * node.X)),
                1e-10
            );
        });
}
