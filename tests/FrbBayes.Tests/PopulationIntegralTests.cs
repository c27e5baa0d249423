using System.Globalization;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Population.Integrals;
using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;
using Xunit.Abstractions;

namespace FrbBayes.Tests;

/// <summary>The population's tables and grids against the direct integrals, all over the bundled priors.</summary>
public class PopulationIntegralTests(ITestOutputHelper output)
{
    // The figures in the docs take more points.
    private static readonly int Points = int.Parse(
        Environment.GetEnvironmentVariable("FRBBAYES_POPULATION_POINTS") ?? "6",
        CultureInfo.InvariantCulture
    );

    private static readonly Beam TwoGains = Beam.Histogram([(0.9, 0.5), (0.2, 2)]);

    private static readonly Survey[] Surveys =
    [
        new("shallow", 1000, 4, TwoGains)
        {
            FrequencyMhz = 900,
            SampleMs = 1.2,
            ChannelMhz = 1,
            DmMilkyWay = 40,
            MaxDm = 1200,
            Bursts =
            [
                new(6) { Dm = 130 },
                new(40) { Dm = 500 },
                new(5) { Dm = 1100, Gain = 0.7 },
                new(20) { Dm = 700, IsLowerLimit = true },
                new(8) { Dm = 420, Redshift = 0.3, Gain = 0.8 },
                new(10) { Dm = 200, Redshift = 0.02, IsLowerLimit = true },
            ],
        },
        new("deep", 1000, 0.1, TwoGains)
        {
            FrequencyMhz = 1400,
            SampleMs = 0.064,
            ChannelMhz = 0.39,
            DmMilkyWay = 90,
            Bursts = [new(0.3) { Dm = 900 }, new(0.15) { Dm = 2600 }, new(0.2) { Dm = 1800, Redshift = 1.5 }],
        },
    ];

    [Theory]
    [InlineData(0.05, 1.0230)]
    [InlineData(0.32, 1.8350)]
    [InlineData(1, 2.5430)]
    [InlineData(3, -4.5913)]
    public void C0_makes_the_mean_cosmic_dm_one(double sigma, double c0)
    {
        Assert.Equal(c0, CosmicScatter.Of(sigma).C0, 1e-4);
        Assert.Equal(c0, DirectPopulation.Scatter(sigma).C0, 1e-4);
    }

    [Fact]
    public void The_density_of_dm_integrates_to_one_at_every_redshift() =>
        Seeded.ForAll(40, random =>
        {
            var universe = new Universe
            {
                HostMean = random.Pick(1, 3, random.Between(1, 3)),
                HostSd = random.Pick(0.1, 1.5, random.Between(0.1, 1.5)),
                H0 = random.Between(35, 110),
            };
            var table = DmTable.Of(universe, DmTable.Pointwise);
            foreach (int shell in Enumerable.Range(0, table.Redshifts.Shells.Length))
            {
                double mass = table.Dms.Widths.Select((width, j) => width * table.AtNode(j).ElementAtOrDefault(shell)).Sum();
                Assert.Equal(1, mass, 1e-3);
            }
        });

    // The bounds are those that docs/population.md states.
    [Fact]
    public void Counts_and_densities_are_those_of_the_direct_integrals()
    {
        Error[] errors =
        [
            .. Workers.Map(Points, Environment.ProcessorCount, point =>
            {
                Dictionary<string, double> values = AnyValues(new RandomStream(seed: 1, point));
                return Surveys.SelectMany(survey => Errors(survey, values)).ToArray();
            }).SelectMany(own => own),
        ];
        foreach (Error[] own in errors.GroupBy(error => error.Fineness).Select(grid => grid.ToArray()))
        {
            output.WriteLine($"Worst in ln μ: {own.MaxBy(error => error.Count)}");
            output.WriteLine($"Worst in ln density: {own.MaxBy(error => error.Density)}");
            double Median(Func<Error, double> size) => new SortedDraws([.. own.Select(size)]).Median;
            output.WriteLine($"Medians: {Median(error => error.Count)}, {Median(error => error.Density)}");
            Assert.InRange(Median(error => error.Density), 0, own[0].Fineness == 1 ? 2e-3 : 1e-4);
        }

        Assert.All(errors, error =>
            Assert.True(
                error is { Density: < 0.01 } and ({ Fineness: 1, Count: < 0.015 } or { Fineness: 2, Count: < 5e-4 }),
                $"{error}"
            )
        );
    }

    [Fact]
    public void A_limit_on_dm_may_cut_the_rate_on_a_steep_rise()
    {
        Dictionary<string, double> values = new(DirectPopulation.Assumed)
        {
            ["volume_rate"] = 1,
            ["gamma"] = -0.5,
            ["log_e_max"] = 44,
            ["evolution"] = 6,
            ["host_mean"] = 3,
            ["host_sd"] = 0.1,
            ["h0"] = 35,
        };
        Assert.All(Errors(Surveys[0] with { Bursts = [] }, values), error => Assert.InRange(error.Count, 0, 0.01));
    }

    // Each parameter is at an end of its prior as often as within it.
    private static Dictionary<string, double> AnyValues(RandomStream random)
    {
        double Any(double low, double high) => random.Flip() ? random.Pick(low, high) : random.Between(low, high);
        return new(DirectPopulation.Assumed)
        {
            ["volume_rate"] = 1,
            ["gamma"] = Any(-3, 0),
            ["log_e_max"] = Any(40, 45),
            ["evolution"] = Any(-2, 6),
            ["host_mean"] = Any(1, 3),
            ["host_sd"] = Any(0.1, 1.5),
            ["h0"] = Any(35, 110),
            ["rate_index"] = random.Pick(0, -1.5),
            ["spectral_index"] = random.Pick(0, -1.5),
        };
    }

    private static IEnumerable<Error> Errors(Survey survey, Dictionary<string, double> values)
    {
        (double expected, double[] densities) = new DirectPopulation(values).Of(survey);
        double[] theta = [0, .. PopulationTerms.Names.Skip(1).Where(values.ContainsKey).Select(name => values[name])];
        foreach (int fineness in (int[])[1, 2])
        {
            double LogLikelihood(params Burst[] bursts) =>
                new PopulationLikelihood(new PoissonCounts(), [survey with { Bursts = bursts }], fineness).LogLikelihood(theta);
            double ours = -LogLikelihood();

            // A burst that is 10⁸ times rarer than its survey's others rules this point out, whatever its last digits.
            IEnumerable<double> ofBursts =
                from burst in survey.Bursts.Zip(densities)
                where burst.Second * burst.First.Flux * burst.First.Dm > 1e-8 * expected * (burst.First.Gain is null ? 1 : 1e-4)
                select Math.Abs(LogLikelihood(burst.First) + ours - Math.Log(burst.Second));
            double ofCount = Math.Abs(Math.Log(ours / expected));
            yield return new(fineness, ofCount, ofBursts.DefaultIfEmpty().Max(), string.Join(", ", values));
        }
    }

    private sealed record Error(int Fineness, double Count, double Density, string Where);
}
