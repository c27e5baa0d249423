using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Repeaters;
using FrbBayes.Repeaters.Findings;
using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;
using MathNet.Numerics;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

/// <summary>A repeating source's model, against its formulas written out plainly and against simulation.</summary>
public class RepeaterTests
{
    [Fact]
    public void The_likelihood_is_the_plain_product_and_its_gradient_is_right() => Seeded.ForAll(60, random =>
        {
            // The larger sets are summed on grids, of every fineness.
            SourceModel design = Design(random.Pick(5, 400), random.Pick(0, 3, 1000), "clustered");
            RepeatingSource data = Simulate(design, Theta(design, random.Pick(3, 100), 1.2, random.Between(0.3, 2)), random);
            ILogDensity likelihood = design.On(data).Problem.LogLikelihood;
            (double rate, double b, double shape) = (
                Math.Exp(random.Between(-2, 4)),
                random.Between(0.2, 4),
                Math.Exp(random.Between(-3, 1.5))
            );
            double[] theta = Theta(design, rate, b, shape);
            double plain = data.Sessions.Sum(session => PlainLogLikelihood(session, rate, b, shape));
            if (double.IsFinite(plain))
                Assert.Equal(plain, likelihood.At(theta), 1e-8 * (100 + Math.Abs(plain)));
            Close.Gradient(likelihood, theta);
        });

    [Fact]
    public void The_grid_keeps_its_error_bound() => Seeded.ForAll(200, random =>
        {
            int thresholds = random.Pick(1, 4, 300);
            var sum = new PowerSum([
                .. Enumerable
                    .Range(0, 3000)
                    .Select(i => new Stretch(random.Between(-20, -1), 3.0 * (i / 10 % thresholds) / thresholds - 2)),
            ]);
            (double b, double k) = (random.Between(0.1, 5), Math.Exp(random.Between(-3, 3)));
            WeibullTerm direct = sum.Directly(2, b, k);
            WeibullTerm found = sum.LogSurvival(2, b, k);
            Close.Relative(direct.Value, found.Value, PowerSum.Tolerance);
            Assert.Equal(direct.ByShape, found.ByShape, 100 * PowerSum.Tolerance * Math.Abs(direct.Value));
            Assert.Equal(direct.ByIndex, found.ByIndex, 100 * PowerSum.Tolerance * Math.Abs(direct.Value));
        });

    [Fact]
    public void A_shape_of_one_and_a_scatter_of_zero_are_both_poisson() => Seeded.ForAll(20, random =>
        {
            SourceModel poisson = Design(50, 3);
            RepeatingSource data = Simulate(poisson, [3, 1.2], random);
            double logRate = random.Between(-3, 12);
            double expected = poisson.On(data).Problem.LogLikelihood.At(logRate, 1.5);
            Close.Relative(expected, Design(50, 3, "clustered").On(data).Problem.LogLikelihood.At(logRate, 1.5, 0), 1e-10);
            Close.Relative(expected, Design(50, 3, "overdispersed").On(data).Problem.LogLikelihood.At(logRate, 1.5, 0), 1e-10);
            Close.Gradient(Design(50, 3, "overdispersed").On(data).Problem.LogLikelihood, [3, 1.5, 0.7]);
        });

    // The simulator never sees the likelihood, whose slopes average to zero only if both are right.
    [Theory]
    [InlineData("clustered", -1.9)]
    [InlineData("clustered", -1.1)]
    [InlineData("clustered", 1.5)]
    [InlineData("overdispersed", 0.9)]
    public void Simulated_sessions_have_a_mean_score_of_zero(string prior, double last)
    {
        var random = new RandomStream(1);
        SourceModel model = Design(30, 3, prior);
        double[] theta = [2.5, 1.2, last];
        double[][] scores = [.. Enumerable.Range(0, 1500).Select(_ => new double[3])];
        Array.ForEach(scores, score => model.On(Simulate(model, theta, random)).Problem.LogLikelihood.Evaluate(theta, score));
        Assert.All([0, 1, 2], k =>
            Assert.Equal(0, scores.Average(s => s[k]), 4 * Math.Sqrt(scores.Average(s => s[k] * s[k]) / scores.Length))
        );
    }

    [Theory]
    [InlineData(0.35)]
    [InlineData(3)]
    public void Forecasts_agree_with_sessions_cut_from_a_long_run(double shape)
    {
        const int Runs = 20_000;
        const double Expected = 3;
        var random = new RandomStream(1);
        var source = new RepeatingSource(Enumerable.Range(0, Runs).Select(i => new Session($"S{i}", 60_000 + i, 86_400)));
        SourceModel model = ModelOf(source, "clustered");
        IReadOnlyList<Session> sessions = Simulate(model, [Math.Log(Expected), Math.Log(shape)], random).Sessions;
        var forecast = new WeibullForecast(
            [.. sessions.Select(_ => new WeibullWaits(shape))],
            [new ExpectedSession([.. sessions.Select(_ => Expected)], DeadShare: 0)],
            seed: 2,
            model.CountLaw,
            [.. sessions.Select(_ => Array.Empty<double>())]
        );

        double Share(Func<Session, bool> test) => (double)sessions.Count(test) / Runs;
        double error = 4 * Math.Sqrt(0.5 / Runs);
        Assert.All([0, 1, 3, 8], count =>
            Assert.Equal(Share(session => session.Bursts.Count <= count), forecast.Cdf(count), error)
        );
        Assert.All([1, 2], bursts =>
        {
            double days = forecast.DurationFor(bursts, 0.3);
            Assert.Equal(
                0.3,
                Share(session => session.Bursts.Count(burst => burst.Mjd < session.StartMjd + days) >= bursts),
                error
            );
        });
        Assert.Equal(Math.Pow(Share(session => session.DaysToFirst >= 0.5), 2), forecast.ChanceOfNoneIn(2), error);
    }

    [Fact]
    public void A_nearly_regular_source_bursts_in_a_tenth_of_its_wait_one_time_in_ten() =>
        Assert.Equal(0.9, new WeibullWaits(shape: 20).ChanceOfNone(0.1), 1e-9);

    [Theory]
    [InlineData("default", null)]
    [InlineData("clustered", -1.0)]
    [InlineData("overdispersed", 1.0)]
    public void The_wait_test_holds_its_level(string prior, double? last)
    {
        const int Runs = 2000;
        var random = new RandomStream(1);
        SourceModel model = Design(40, 3, prior);
        double[] theta = last is { } value ? [2.5, 1.2, value] : [2.5, 1.2];
        RepeatingSource[] sets = [.. Enumerable.Range(0, Runs).Select(_ => Simulate(model, theta, random))];
        double error = 3 * Math.Sqrt(0.05 * 0.95 / Runs);
        Assert.Equal(0.05, Rejected(model, sets, _ => theta), error);
        Assert.InRange(Rejected(model, sets, data => new MaximumLikelihood(model.On(data).Problem).Theta), 0, 0.05 + error);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("overdispersed")]
    public void The_wait_test_rejects_these_models_of_a_clustered_source(string prior)
    {
        var random = new RandomStream(1);
        RepeatingSource[] sets =
        [
            .. Enumerable.Range(0, 200).Select(_ => Simulate(Design(40, 3, "clustered"), [2.5, 1.2, -1], random)),
        ];
        SourceModel model = Design(40, 3, prior);
        Assert.InRange(Rejected(model, sets, data => new MaximumLikelihood(model.On(data).Problem).Theta), 0.95, 1);
    }

    [Fact]
    public void At_a_clustered_limit_one_campaign_in_twenty_sees_nothing()
    {
        var random = new RandomStream(1);
        SourceModel model = Design(10, 0, "clustered");
        ClusteredLimit limit = Fit(model.Data).UpperLimit!.Clustered!.Single(one => one.Shape == 0.34);
        int silent = Enumerable
            .Range(0, 4000)
            .Count(_ => Simulate(model, Theta(model, limit.Limit, 0, limit.Shape), random).TimedBursts == 0);
        Assert.Equal(0.05, silent / 4000.0, 4 * Math.Sqrt(0.05 * 0.95 / 4000));
    }

    [Theory]
    [InlineData("shape", 0.45, "overdispersed", "scatter", null)]
    [InlineData("shape", 1, "overdispersed", "scatter", 0.0)]
    [InlineData("scatter", 0.8, "clustered", "shape", null)]
    [InlineData("scatter", 0, "clustered", "shape", 1.0)]
    public void One_kind_of_unevenness_has_no_true_value_under_the_other(
        string given,
        double value,
        string prior,
        string fitted,
        double? truth
    )
    {
        AnalysisSettings settings = MleOnly with
        {
            Replicates = 3,
            Truth = new Dictionary<string, double> { ["rate"] = 50, [given] = value },
        };
        CoverageResult result = Analysis.Calibrate(
            Design(20, 0).Data,
            [new("plain", PriorFiles.Read()), new("other", PriorFiles.Read(prior))],
            settings
        );
        Assert.Equal(truth, result.Models[1].Parameters.GetValueOrDefault(fitted)?.Truth);
    }

    [Fact]
    public void Merging_follows_chains_and_stays_within_a_session()
    {
        static SourceBurst At(double seconds, double? fluence) => new(60_000 + seconds / 86_400) { Flux = fluence };
        var source = new RepeatingSource([
            new Session("A", 60_000, 100) { Threshold = 1, Bursts = [At(10.16, 2), At(10, null), At(10.08, 7), At(99.99, 3)] },
            new Session("B", 60_000 + 100.0 / 86_400, 100) { Threshold = 1, Bursts = [At(100.01, 4)] },
        ]);
        Assert.Equal([At(10, 7), At(99.99, 3), At(100.01, 4)], source.Merge(0.1).Sessions.SelectMany(session => session.Bursts));
        Assert.Contains(Fit(source).Warnings, warning => warning.Code == "short-waits");
        Assert.DoesNotContain(Fit(source.Merge(0.1)).Warnings, warning =>
            warning.Code is "short-waits" or "overlapping-sessions"
        );
    }

    private static FitResult Fit(RepeatingSource source) => Analysis.Fit(source, PriorFiles.Read(), MleOnly);

    private static SourceModel ModelOf(RepeatingSource source, params string[] priors) =>
        SourceModel.Of(source, PriorFiles.Read(priors).Choice, new AnalysisSettings());

    private static SourceModel Design(int sessions, int thresholds, params string[] priors)
    {
        Session Nth(int i) =>
            new($"S{i}", 60_000 + 2 * i, 600 + 997 * (i % 13))
            {
                Threshold = thresholds == 0 ? null : Math.Exp(-2.0 * (i % thresholds) / Math.Min(thresholds, sessions)),
            };
        return ModelOf(new RepeatingSource(Enumerable.Range(0, sessions).Select(Nth)), priors);
    }

    private static double[] Theta(SourceModel model, double rate, double b, double shape) =>
        model.Terms.Law is null ? [Math.Log(rate), Math.Log(shape)] : [Math.Log(rate), b, Math.Log(shape)];

    private static RepeatingSource Simulate(SourceModel model, double[] theta, RandomStream random) =>
        (RepeatingSource)model.Simulator(MleOnly).Draw(theta, random);

    private static double Rejected(SourceModel model, RepeatingSource[] sets, Func<RepeatingSource, double[]> thetaOf) =>
        sets.Average(data => new SourceTests(model.Terms, data, thetaOf(data)).OfWaits(new(seed: 1))?.PValue < 0.05 ? 1.0 : 0);

    private static double PlainLogLikelihood(Session session, double rate, double b, double k)
    {
        double threshold = session.Threshold ?? 1;
        double r = rate * Math.Pow(threshold, -b);
        double c = r * SpecialFunctions.Gamma(1 + 1 / k);
        if (session.Bursts.Count == 0)
            return Math.Log(SpecialFunctions.GammaUpperRegularized(1 / k, Math.Pow(c * session.Days, k)));
        return Math.Log(r)
            - Math.Pow(c * session.DaysToFirst, k)
            - Math.Pow(c * session.DaysAfterLast, k)
            + session.WaitsInDays.Sum(wait => Math.Log(k / wait) + k * Math.Log(c * wait) - Math.Pow(c * wait, k))
            + session.Bursts.Sum(burst => burst.Flux is { } f ? Math.Log(b / f) + b * Math.Log(threshold / f) : 0);
    }
}
