using FrbBayes.Inference.Fitting;
using FrbBayes.Sky.Likelihoods;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Tests;

/// <summary>Each term recovers the truth from a sky that was observed by brute force.</summary>
public class RecoveryTests
{
    private readonly BruteForceSky sky = new(new RandomStream(1));
    private readonly Survey dish = new("S", 4e6, 0.3, Beam.Gaussian(20));

    [Fact]
    public void A_dish() => Recovers([sky.Observe(dish)]);

    [Fact]
    public void An_interferometer_with_sidelobes_and_a_finite_image()
    {
        static double Airy(double r) => r > 38 ? 0 : Math.Pow(2 * SpecialFunctions.BesselJ(1, 0.161634 * r) / (0.161634 * r), 2);
        BruteForceSky seen = sky with
        {
            Gain = (x, y) => Airy(double.Hypot(x, y)),
            Record = (burst, r, _) => sky.Random.Flip() ? burst with { OffsetArcmin = r } : burst,
        };
        Recovers([seen.Observe(dish with { Beam = Beam.Airy(20, 38) })]);
    }

    [Fact]
    public void A_radial_profile() =>
        Recovers([
            (
                sky with
                {
                    Gain = (x, y) => 1 - double.Hypot(x, y) / 25,
                    Record = (burst, r, _) => burst with { OffsetArcmin = r },
                }
            ).Observe(dish with { Beam = Beam.Profile([(0, 1), (25, 0)]) }),
        ]);

    [Fact]
    public void A_gain_histogram_with_each_bursts_gain() =>
        Recovers([
            (
                sky with
                {
                    Gain = (x, _) =>
                        x > 36 ? 1
                        : x > 20 ? 0.4
                        : 0,
                    Record = (burst, _, gain) => burst with { Gain = gain },
                }
            ).Observe(dish with { Beam = Beam.Histogram([(1, 320.0 / 3600), (0.4, 1280.0 / 3600)]) }),
        ]);

    [Fact]
    public void Overlapping_beams() =>
        Recovers([
            (sky with { Gain = (x, y) => Math.Max(sky.Gain(x - 5, y), 0.8 * sky.Gain(x + 5, y)) }).Observe(
                dish with
                {
                    Beam = Beam.Layout([(5, 0, 20, 1), (-5, 0, 20, 0.8)]),
                }
            ),
        ]);

    [Fact]
    public void A_map()
    {
        double Lopsided(double x, double y) => sky.Gain(x, y < 0 ? 3 * y : y);
        Beam map = Beam.Map(
            Enumerable.Range(0, 160 * 160).Select(i => Lopsided(i / 160 / 2.0 - 39.75, i % 160 / 2.0 - 39.75)),
            0.25
        );
        Recovers([(sky with { Gain = Lopsided }).Observe(dish with { Beam = map })]);
    }

    [Fact]
    public void Varying_sensitivity() =>
        Recovers([
            (sky with { DrawEfficiency = () => sky.Random.Pick(1, 1, 0.5, 0.2, 0) }).Observe(
                dish with
                {
                    Efficiency = new([(1, 2), (0.5, 1), (0.2, 1), (0, 1)]),
                }
            ),
        ]);

    [Fact]
    public void Flux_errors() => Recovers([Blurred(sky).Observe(dish)]);

    [Fact]
    public void Lower_limits() =>
        Recovers([
            (sky with { Record = (burst, _, _) => burst.Flux > 0.6 ? new Burst(0.6) { IsLowerLimit = true } : burst }).Observe(
                dish
            ),
        ]);

    [Fact]
    public void Counts_without_fluxes() =>
        Recovers(
            ((double[])[0.2, 2])
                .Select(threshold => sky.Observe(dish with { Name = $"{threshold}", Threshold = threshold }))
                .Select(survey => survey with { Bursts = [], UnlistedBursts = survey.BurstCount })
        );

    [Fact]
    public void A_survey_of_unknown_time() =>
        Recovers([
            sky.Observe(dish with { Name = "timed", Threshold = 1, TimeHours = 2e7 }),
            sky.Observe(dish) with
            {
                TimeHours = null,
            },
        ]);

    [Fact]
    public void Latitude()
    {
        // Bursts arrive at the poles' rate, and are thinned towards the plane.
        Survey Band(double south, double north) =>
            (
                sky with
                {
                    RateScale = 2 * Math.Exp(2) / (Math.Exp(2) - 1),
                    Record = (burst, _, _) =>
                        sky.Random.Between(double.SinPi(south / 180), double.SinPi(north / 180)) is var sine
                        && sky.Random.NextDouble() < Math.Exp(2 * (Math.Abs(sine) - 1))
                            ? burst with
                            {
                                LatitudeDeg = sky.Random.Flip() ? 180 * double.AsinPi(sine) : null,
                            }
                            : null,
                }
            ).Observe(dish with { Name = $"{south}", TimeHours = 1e6, LatitudeDeg = new(south, north) });
        Recovers([Band(-10, 30), Band(40, 90), Band(-60, -20) with { TimeHours = null }], ("latitude_gradient", 2, 0.15));
    }

    [Fact]
    public void A_covariate() =>
        Recovers(
            Enumerable
                .Range(0, 3)
                .Select(x =>
                    (sky with { RateScale = Math.Exp(-0.7 * x) }).Observe(
                        dish with
                        {
                            Name = $"{x}",
                            Columns = new Dictionary<string, string> { ["x"] = $"{x}" },
                        }
                    )
                ),
            ("beta_x", -0.7, 0.03)
        );

    [Fact]
    public void A_spectral_index() =>
        Recovers(
            ((double[])[700, 2100]).Select(mhz =>
                (sky with { FluxScale = Math.Pow(mhz / 1400, -1.2) }).Observe(
                    dish with
                    {
                        Name = $"{mhz}",
                        TimeHours = 2e6,
                        FrequencyMhz = mhz,
                    }
                )
            ),
            ("spectral_index", -1.2, 0.05)
        );

    [Fact]
    public void Overdispersion() =>
        Recovers(
            Enumerable
                .Range(0, 300)
                .Select(i =>
                    (sky with { RateScale = Gamma.Sample(sky.Random, 4, 4) }).Observe(
                        dish with
                        {
                            Name = $"{i}",
                            TimeHours = 2e4,
                        }
                    )
                ),
            ("scatter", 0.5, 0.04)
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_broken_power_law_across_frequencies(bool withErrors)
    {
        static double Shape(double s) =>
            Math.Pow(s, -BruteForceSky.Index) * Math.Pow(1 + s * s / 9, -(2.6 - BruteForceSky.Index) / 2);
        Survey At(double threshold, double mhz, double hours) =>
            (
                (withErrors ? Blurred(sky) : sky) with
                {
                    RateAbove = s => BruteForceSky.Rate * Shape(s) / Shape(1),
                    FluxScale = 1400 / mhz,
                }
            ).Observe(dish with { Name = $"{threshold}", Threshold = threshold, FrequencyMhz = mhz, TimeHours = hours });
        Recovers(
            [At(0.03, 1400, 2e5), At(0.5, 700, 2e6), At(1, 1400, 2e7), At(12, 1400, 2e9)],
            ("b_bright", 2.6, 0.2),
            ("s_break", 3, 0.9),
            ("spectral_index", -1, 0.15)
        );
    }

    private static BruteForceSky Blurred(BruteForceSky sky) =>
        sky with
        {
            Record = (burst, _, _) => new Burst(burst.Flux * Math.Exp(0.4 * sky.Random.NextNormal())) { RelativeFluxError = 0.4 },
        };

    // Within four standard errors, which must themselves be small enough for that to mean something.
    private static void Recovers(IEnumerable<Survey> surveys, params (string Name, double Truth, double LargestError)[] terms)
    {
        var data = new Dataset(surveys);
        RateModel model = Examples.ModelOf(data, [.. terms.Select(term => $"{term.Name} = Uniform(-9, 9)")]);
        var fit = new MaximumLikelihood(model.ProblemOf(data.Surveys));
        Assert.All(terms.Append(("a", BruteForceSky.Rate, 50)).Append(("b", BruteForceSky.Index, 0.06)), term =>
        {
            (string name, double truth, double largestError) = term;
            Parameter parameter = fit.Problem[name];
            double error = fit.StandardError(parameter)!.Value;
            Assert.InRange(parameter.IsLogarithmic ? truth * error : error, 0, largestError);
            Assert.Equal(parameter.Working(truth), fit.Theta[parameter.Index], 4 * error);
        });
    }
}
