using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Repeaters;
using static FrbBayes.Tests.Examples;
using static FrbBayes.Tests.UserTerms;

namespace FrbBayes.Tests;

/// <summary>
/// A source's cycle, bent law, clustering, scatter, errors and dead time, in any combination, against brute force.
/// </summary>
public class SourceTermTests
{
    private static readonly Dictionary<string, double> Truth = new()
    {
        ["rate"] = 30,
        ["b"] = 0.7,
        ["b_bright"] = 2.5,
        ["s_break"] = 1.5,
        ["period"] = 9.3,
        ["phase"] = 0.7,
        ["concentration"] = 2,
        ["shape"] = 0.6,
        ["scatter"] = 0.6,
    };

    [Fact]
    public void Any_terms_give_the_plain_likelihood_and_its_gradient_all_over_their_priors() => Seeded.ForAll(40, random =>
        {
            string[] terms = [.. ((string[])["broken", "periodic", "clustered", "overdispersed"]).Where(_ => random.Next(3) > 0)];
            RepeatingSource data = new BruteForceSource(Truth)
                .Observe(Sessions(10, seconds: 3000, groups: random.Pick(3, 10)), random, fluxError: random.Pick(0, 0, 0.3))
                .Merge(random.Pick(0, 20));
            SourceModel model = ModelOf(data, PriorFiles.Read(terms));
            double AnyValue(Parameter p) =>
                p.Name == "scatter" ? random.Between(0.1, 1.5) : model.Parameters.PriorOf(p).Quantile(random.NextDouble());
            Dictionary<string, double> values = model.Parameters.ToDictionary(p => p.Name, AnyValue);
            double[] theta = [.. model.Parameters.Select(p => p.Working(values[p.Name]))];
            double plain = new BruteForceSource(values).LogLikelihood(data.Sessions);
            if (plain < -1e100)
                Assert.InRange(model.Problem.LogLikelihood.At(theta), double.NegativeInfinity, -1e100);
            else
                Assert.Equal(plain, model.Problem.LogLikelihood.At(theta), 1e-6 * (100 + Math.Abs(plain)));
            Close.Gradient(model.Problem.LogLikelihood, [.. model.Parameters.Select(p => p.Working(Truth[p.Name]))]);
        });

    // There the hazard overflows, and only a tiny multiplier brings it back.
    [Fact]
    public void A_huge_rate_with_regular_waits_and_scatter_is_no_false_peak()
    {
        RepeatingSource data = new BruteForceSource(Truth).Observe(Sessions(4, seconds: 20_000), new RandomStream(1));
        var values = new Dictionary<string, double> { ["rate"] = 1e6, ["b"] = 5, ["shape"] = 20, ["scatter"] = 1.5 };
        SourceModel model = ModelOf(data, PriorFiles.Read("clustered", "overdispersed"));
        double[] theta = [.. model.Parameters.Select(p => p.Working(values[p.Name]))];
        Close.Relative(new BruteForceSource(values).LogLikelihood(data.Sessions), model.Problem.LogLikelihood.At(theta), 1e-7);
    }

    [Fact]
    public void A_source_with_every_term_gives_back_its_truth()
    {
        RepeatingSource data =
            new BruteForceSource(Truth).Observe(Sessions(150, seconds: 3600), new RandomStream(1), fluxError: 0.2);
        PriorSet priors = PriorFiles.Read("broken", "periodic", "clustered", "overdispersed");
        AssertRecovered(Truth, ModelOf(data.Merge(0.1), priors));
    }

    // A third to a half of the bursts are merged away.
    [Theory]
    [InlineData(null)]
    [InlineData(0.6)]
    public void Merged_bursts_give_back_the_rate_and_the_shape_of_all(double? shape)
    {
        var truth = new Dictionary<string, double> { ["rate"] = 12_000, ["shape"] = shape ?? 1 };
        Session[] sessions = [.. Sessions(10, seconds: 7200).Select(session => session with { Threshold = null })];
        RepeatingSource data = new BruteForceSource(truth).Observe(sessions, new RandomStream(1)).Merge(3);
        Assert.InRange(data.TimedBursts, 4000, 7000);
        AssertRecovered(truth, ModelOf(data, PriorFiles.Read(shape is null ? "default" : "clustered")));
    }

    [Fact]
    public void A_cut_at_completeness_gives_back_the_truth_of_a_search_that_misses_faint_bursts()
    {
        var random = new RandomStream(1);
        var truth = new Dictionary<string, double> { ["rate"] = 300, ["b"] = 1.4 };
        RepeatingSource all = new BruteForceSource(truth).Observe(Sessions(30, seconds: 7200), random);
        var found = new RepeatingSource(
            all.Sessions.Select(one => one with { Bursts = [.. one.Bursts.Where(burst => random.NextDouble() < burst.Flux)] })
        );
        Assert.InRange(Analysis.Fit(found, PriorFiles.Read(), MleOnly).Mle.Parameters["b"].Estimate!.Value, 0, 1.1);
        AssertRecovered(truth, ModelOf(found.WithMinFluence(1), PriorFiles.Read()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void A_users_imitation_of_the_broken_law_gives_its_likelihood_and_slopes(double fluxError)
    {
        RepeatingSource data = new BruteForceSource(Truth).Observe(Sessions(20, seconds: 3600), new RandomStream(1), fluxError);
        PriorSet own = PriorFiles.Read().WithTerm(new Bend(), Prior.Uniform(0.1, 5), Prior.LogUniform(0.01, 100));
        double[] theta = [3, 0.8, 2, 0.5];
        var expected = new double[theta.Length];
        var found = new double[theta.Length];
        double value = ModelOf(data, PriorFiles.Read("broken")).Problem.LogLikelihood.Evaluate(theta, expected);
        Close.Relative(value, ModelOf(data, own).Problem.LogLikelihood.Evaluate(theta, found), 1e-7);
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-4 * (1 + Math.Abs(pair.First))));
    }

    [Fact]
    public void A_users_law_that_rises_is_refused_or_warned_of()
    {
        Observations source = DataFiles.ReadWith(DataFiles.SyntheticRepeater, new ReadOptions());
        FitResult Fit(IFluxLaw law) => Analysis.Fit(source, PriorFiles.Read("b = 1").WithTerm(law), MleOnly);
        Assert.Contains("sign", Assert.Throws<InputException>(() => Fit(new Rising())).Message);
        Assert.Contains(Fit(new Bump(1.5)).Warnings, warning => warning.Code == "rising-flux-law");
        Assert.DoesNotContain(Fit(new Bump(0.5)).Warnings, warning => warning.Code == "rising-flux-law");
    }

    private static SourceModel ModelOf(RepeatingSource data, PriorSet priors) => SourceModel.Of(data, priors.Choice, MleOnly);

    private static Session[] Sessions(int count, double seconds, int groups = int.MaxValue) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => new Session($"S{i}", 60_000 + 2.1 * i + Math.Sin(i), seconds)
                {
                    Threshold = 0.2 * (1 + i % 4),
                    Group = $"G{i % groups}",
                }),
        ];

    // Twice the fall of ln L from its peak to the truth is χ².
    private static void AssertRecovered(Dictionary<string, double> truth, SourceModel model)
    {
        var fit = new MaximumLikelihood(model.Problem);
        double[] theta = [.. model.Parameters.Select(p => p.Working(truth[p.Name]))];
        double fall = model.Problem.LogLikelihood.At(fit.Theta) - model.Problem.LogLikelihood.At(theta);
        Assert.InRange(2 * fall, 0, MathNet.Numerics.Distributions.ChiSquared.InvCDF(theta.Length, 0.999));
    }
}
