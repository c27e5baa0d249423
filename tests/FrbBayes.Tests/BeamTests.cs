using FrbBayes.Sky.Likelihoods;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace FrbBayes.Tests;

public class BeamTests
{
    private static readonly double[] Indices = [0.3, 0.9, 1.5, 5];

    // Each beam with its gain written out afresh, and the radius that it ends at.
    private static readonly (Beam Beam, Func<double, double> Gain, double Reach)[] Radial =
    [
        (Beam.Gaussian(14), r => Math.Pow(2, -r * r / 49), 90),
        (Beam.Gaussian(14, 6), r => Math.Pow(2, -r * r / 49), 6),
        (Beam.Gaussian(14, 0.1), r => Math.Pow(2, -r * r / 49), 0.1),
        (Beam.Airy(14), Airy, 7 * 3.831706 / 1.61634),
        (Beam.Airy(14, 60), Airy, 60),
        (Beam.TopHat(Math.PI / 36), _ => 1, 10),
        (Beam.Profile([(0, 1), (4, 0.5), (8, 0), (12, 0.2)]), r => r < 8 ? 1 - r / 8 : (r - 8) / 20, 12),
        (Beam.Profile([(0, 1), (8, 0)], 5), r => 1 - r / 8, 5),
    ];

    public static TheoryData<int> RadialBeams => [.. Enumerable.Range(0, Radial.Length)];

    [Theory]
    [MemberData(nameof(RadialBeams))]
    public void Expected_counts_equal_the_double_integral_over_flux_and_radius(int index)
    {
        const int Rings = 6000;
        const double Threshold = 0.3,
            Rate = 600,
            SkyArcmin2 = 4 * 180 * 180 * 3600 / Math.PI;
        (Beam beam, Func<double, double> gain, double reach) = Radial[index];
        var data = new Dataset([new Survey("S", 24, Threshold, beam)]);
        (double Radius, double Gain)[] rings =
        [
            .. Enumerable.Range(0, Rings).Select(i => (i + 0.5) * reach / Rings).Select(r => (r, gain(r))),
        ];
        foreach (double b in Indices)
        {
            // The paper's λ(s / p) / p · 2πr, integrated over ln s and then over r.
            double OverFlux(double p) =>
                GaussLegendreRule.Integrate(
                    y => Rate * b * Math.Pow(Math.Exp(y) / p, -b),
                    Math.Log(Threshold),
                    Math.Log(Threshold) + 30 / b,
                    24
                );
            double integral = rings.Sum(ring => 2 * Math.PI * ring.Radius * OverFlux(ring.Gain)) * reach / Rings / SkyArcmin2;
            Close.Relative(
                integral,
                ExpectedCounts.OfEach(Examples.ModelOf(data), data.Surveys).At([Math.Log(Rate), b])[0],
                2e-5
            );
        }
    }

    [Fact]
    public void A_localised_burst_has_the_papers_density_and_an_offset_of_zero_is_valid()
    {
        static double LogDensity(params Burst[] bursts)
        {
            var data = new Dataset([new Survey("S", 24, 0.1, Beam.Gaussian(14)) { Bursts = bursts }]);
            return Examples.ModelOf(data).LikelihoodOf(data.Surveys).At(Math.Log(600), 1.5);
        }

        double perArcmin2 = 600 * 1.5 * Math.Pow(2, -2.5) / (4 * 180 * 180 * 3600 / Math.PI);
        Assert.Equal(
            Math.Log(perArcmin2 * Math.Pow(0.5, 1.5) * 2 * Math.PI * 7),
            LogDensity(new Burst(2) { OffsetArcmin = 7 }) - LogDensity(),
            1e-9
        );
        Assert.Equal(Math.Log(perArcmin2 * Math.Pow(0.5, 1.5)), LogDensity(new Burst(2) { Gain = 0.5 }) - LogDensity(), 1e-9);
        Assert.Equal(Math.Log(perArcmin2), LogDensity(new Burst(2) { OffsetArcmin = 0 }) - LogDensity(), 1e-9);
    }

    [Fact]
    public void A_layout_equals_the_highest_beam_summed_over_a_fine_grid() => Seeded.ForAll(6, random =>
        {
            const double Step = 0.08,
                Edge = 72;
            (double X, double Y, double Fwhm, double Gain)[] beams =
            [
                .. Enumerable
                    .Range(0, 5)
                    .Select(_ =>
                        (
                            random.Pick(0, random.Between(-15, 15)),
                            random.Pick(0, random.Between(-15, 15)),
                            random.Pick(14, random.Between(4, 14)),
                            random.Between(0.4, 1)
                        )
                    ),
            ];
            var areas = new double[Indices.Length];
            for (double x = -Edge; x < Edge; x += Step)
            {
                for (double y = -Edge; y < Edge; y += Step)
                {
                    double highest = double.NegativeInfinity;
                    foreach ((double cx, double cy, double fwhm, double gain) in beams)
                    {
                        highest = Math.Max(
                            highest,
                            Math.Log(gain) - 4 * Constants.Ln2 * ((x - cx) * (x - cx) + (y - cy) * (y - cy)) / (fwhm * fwhm)
                        );
                    }

                    for (int i = 0; i < areas.Length; i++)
                        areas[i] += Math.Exp(Indices[i] * highest) * Step * Step / 3600;
                }
            }

            Beam layout = Beam.Layout(beams);
            Assert.All(Indices.Zip(areas), pair => Close.Relative(pair.Second, layout.EffectiveAreaDeg2(pair.First), 2e-5));
        });

    [Fact]
    public void Overlap_counts_once()
    {
        double one = Beam.Gaussian(14).EffectiveAreaDeg2(1.5);
        Close.Relative(one, Beam.Layout([(0, 0, 14, 1), (0, 0, 14, 1), (0, 0, 14, 0.5)]).EffectiveAreaDeg2(1.5), 1e-8);
        Close.Relative(2 * one, Beam.Layout([(0, 0, 14, 1), (500, 0, 14, 1)]).EffectiveAreaDeg2(1.5), 1e-8);
    }

    [Fact]
    public void A_large_map_reduces_to_a_few_nodes_with_the_same_areas()
    {
        var random = new RandomStream(1);
        double[] pixels = [.. Enumerable.Range(0, 1 << 20).Select(_ => Math.Pow(random.NextDouble(), 12))];
        Beam map = Beam.Map(pixels, pixelAreaArcmin2: 3600);
        Assert.InRange(map.Pattern.Nodes.Length, 1, 150);
        Assert.All(Indices, b => Close.Relative(pixels.Sum(gain => Math.Pow(gain, b)), map.EffectiveAreaDeg2(b), 1e-7));
    }

    private static double Airy(double r) => Math.Pow(2 * SpecialFunctions.BesselJ(1, 1.61634 * r / 7) / (1.61634 * r / 7), 2);
}
