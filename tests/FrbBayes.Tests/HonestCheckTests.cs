using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Sky.Likelihoods;
using FrbBayes.Sky.Simulation;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

/// <summary>How often the p-values of a check reject, on data simulated with each term and each kind of burst.</summary>
public class HonestCheckTests(ITestOutputHelper output)
{
    private const double Level = 0.05;

    private static readonly AnalysisSettings Brief = new()
    {
        Seed = 1,
        Chains = 2,
        Draws = 250,
        Threads = 1,
    };

    private static readonly Dictionary<string, Kind> Kinds = new()
    {
        ["plain"] = new(),
        ["limits"] = new() { Report = (burst, i, _) => i % 2 == 0 ? Capped(burst, 1.5 * Threshold(i)) : burst },
        ["errors"] = new() { Report = (burst, i, random) => Blurred(burst, i % 2 == 0 ? random.Pick(0.3, 0.8) : 0, random) },
        ["small errors, then limits"] = new()
        {
            Report = (burst, i, random) => Capped(Blurred(burst, 0.2, random), 3 * Threshold(i)),
        },
        ["offsets"] = new() { Design = (survey, _) => survey with { Kind = SurveyKind.Interferometer, Beam = Beam.Airy(20) } },
        ["gains"] = new()
        {
            Design = (survey, _) =>
                survey with
                {
                    Kind = SurveyKind.Interferometer,
                    Beam = Beam.Histogram([(0.9, 0.02), (0.3, 0.1)]),
                },
        },
        ["efficiencies"] = new()
        {
            Design = (survey, _) => survey with { Efficiency = new([(1, 2), (0.6, 1), (0.3, 1), (0, 0.5)]) },
            Report = (burst, i, random) => i % 2 == 0 ? Capped(burst, 2 * Threshold(i)) : Blurred(burst, 0.3, random),
        },
        ["unknown times"] = new()
        {
            Design = (survey, i) => i % 3 == 1 ? survey with { TimeHours = null, UnlistedBursts = 40 } : survey,
        },
        ["unlisted"] = new() { Report = (burst, i, random) => i % 2 == 0 && random.Flip() ? null : burst },
        ["overdispersion"] = new("overdispersed", 0.7),
        ["broken law"] = new("broken", 2.5, 0),
        ["spectrum"] = new("spectral", -1.5),
        ["latitude"] = new("latitude", 1.5),
        ["covariate"] = new("beta_x = Normal(0, 1)", 0.5),
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    // At the true parameters the test is exact, so nothing hides a bias; fitting them makes it cautious.
    [Theory]
    [MemberData(nameof(KindNames))]
    public void The_flux_test_keeps_its_level(string name)
    {
        var sky = new Sky(Kinds[name], surveys: 4, bursts: 300);
        AssertLevel(name + ", true", [.. Enumerable.Range(0, 60).Select(_ => sky.FluxPValue(sky.Observe(), sky.Theta))]);
        AssertLevel(name + ", fitted", [.. Enumerable.Range(0, 20).Select(_ => sky.FittedFluxPValue(sky.Observe()))]);

        // A bias of two hundredths in any share would show here.
        var large = new Sky(Kinds[name], surveys: 4, bursts: 20_000);
        Assert.InRange(large.FluxPValue(large.Observe(), large.Theta), 1e-3, 1);
    }

    // The likelihood takes a limit to be exact, so large errors beside limits bias the fit, and the test rightly sees that.
    // At the true parameters it must hold whichever of the two acts first.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_flux_test_keeps_its_level_with_limits_among_large_errors(bool errorFirst)
    {
        Burst Report(Burst burst, int i, RandomStream random) =>
            errorFirst
                ? Capped(Blurred(burst, 0.6, random), 3 * Threshold(i))
                : Blurred(Capped(burst, 3 * Threshold(i)), 0.6, random);
        var sky = new Sky(new Kind { Report = Report }, surveys: 4, bursts: 1000);
        AssertLevel("true", [.. Enumerable.Range(0, 40).Select(_ => sky.FluxPValue(sky.Observe(), sky.Theta))]);
    }

    // Every survey has lost the bursts below 1.5 times its threshold.
    [Theory]
    [MemberData(nameof(KindNames))]
    public void The_flux_test_catches_thresholds_that_are_too_low(string name)
    {
        var sky = new Sky(Kinds[name] with { LeastOverThreshold = 1.5 }, surveys: 4, bursts: 3000);
        double pValue = sky.FittedFluxPValue(sky.Observe());
        output.WriteLine($"{name}, misfit: p = {pValue:G2}");
        Assert.InRange(pValue, 0, Level);
    }

    [Theory]
    [MemberData(nameof(KindNames))]
    public void Count_p_values_keep_their_level(string name)
    {
        var sky = new Sky(Kinds[name], surveys: 40, bursts: 400);
        AssertLevel(name + ", counts", [.. sky.Check(sky.Observe()).Groups.Select(group => group.PValue).OfType<double>()]);
    }

    [Theory]
    [InlineData("unlisted")]
    [InlineData("unknown times")]
    [InlineData("overdispersion")]
    [InlineData("covariate")]
    public void Count_p_values_catch_a_time_that_is_ten_times_too_short(string name)
    {
        var sky = new Sky(Kinds[name], surveys: 30, bursts: 250);
        Survey[] surveys = sky.Observe();
        surveys[2] = surveys[2] with { TimeHours = surveys[2].TimeHours / 10 };
        Assert.InRange(sky.Check(surveys).Groups[2].PValue!.Value, 0, Level);
    }

    private static double Threshold(int survey) => 0.2 * Math.Pow(1.7, survey % 4);

    // As in a table, a limit comes without an error.
    private static Burst Capped(Burst burst, double limit) =>
        burst.Flux > limit ? burst with { Flux = limit, IsLowerLimit = true, RelativeFluxError = 0 } : burst;

    private static Burst Blurred(Burst burst, double error, RandomStream random) =>
        burst.IsLowerLimit
            ? burst
            : burst with
            {
                Flux = burst.Flux * Math.Exp(error * random.NextNormal()),
                RelativeFluxError = error,
            };

    // A test that keeps its level gives this many rejections less than once in a thousand.
    private void AssertLevel(string label, double[] pValues)
    {
        int rejected = pValues.Count(p => !(p >= Level));
        output.WriteLine($"{label}: {rejected} of {pValues.Length} rejected");
        Assert.True(1 - Binomial.CDF(Level, pValues.Length, rejected - 1) > 1e-3, $"{label}: {rejected} of {pValues.Length}");
    }

    /// <summary>A term, with its parameters' true values, and how surveys are designed and bursts written down.</summary>
    private sealed record Kind(string Prior = "default", params double[] Values)
    {
        public Func<Survey, int, Survey> Design { get; init; } = (survey, _) => survey;

        /// <summary>Given the survey's number. Null for a burst that is counted but not listed.</summary>
        public Func<Burst, int, RandomStream, Burst?> Report { get; init; } = (burst, _, _) => burst;

        public double LeastOverThreshold { get; init; }
    }

    private sealed class Sky
    {
        private readonly RandomStream random = new(1);
        private readonly Kind kind;
        private readonly RateModel model;
        private readonly Simulator simulator;

        public Sky(Kind kind, int surveys, double bursts)
        {
            this.kind = kind;
            Survey Plain(int i) =>
                new($"S{i}", 1e4 * Threshold(i) * (1 + i % 3), Threshold(i), Beam.Gaussian(14))
                {
                    FrequencyMhz = 700 * (1 + i % 3),
                    LatitudeDeg = new Interval(20 * (i % 3), 20 * (i % 3) + 30),
                    Columns = new Dictionary<string, string> { ["x"] = $"{i % 3}" },
                };
            var data = new Dataset(Enumerable.Range(0, surveys).Select(i => kind.Design(Plain(i), i)));
            model = ModelOf(data, kind.Prior);
            simulator = new Simulator(model, data, fluxError: 0);
            Theta = [0, 1.2, .. kind.Values];
            Theta[0] = Math.Log(bursts / simulator.ExpectedBursts(Theta));
        }

        public double[] Theta { get; }

        public Survey[] Observe() => [.. simulator.Draw(Theta, random).Surveys().Select(WrittenDown)];

        public double FluxPValue(Survey[] surveys, double[] theta) => model.FluxPValue(surveys, theta, random);

        public double FittedFluxPValue(Survey[] surveys) =>
            FluxPValue(surveys, new MaximumLikelihood(model.ProblemOf(surveys)).Theta);

        public CheckResult Check(Survey[] surveys) => Analysis.Check(new Dataset(surveys), PriorFiles.Read(kind.Prior), Brief);

        private Survey WrittenDown(Survey survey, int number)
        {
            Burst[] seen = [.. survey.Bursts.Where(burst => burst.Flux > kind.LeastOverThreshold * survey.Threshold)],
                listed = [.. seen.Select(burst => kind.Report(burst, number, random)).OfType<Burst>()];
            return survey with { Bursts = listed, UnlistedBursts = seen.Length - listed.Length };
        }
    }
}
