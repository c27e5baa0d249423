using FrbBayes.Analyses.Calibrate;
using FrbBayes.Analyses.Common;
using FrbBayes.Files;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;
using FrbBayes.Sky.Likelihoods;
using FrbBayes.Sky.Simulation;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

public class SimulationTests
{
    // If the simulator and the likelihood describe the same process, the score at the truth has mean zero.
    [Fact]
    public void The_score_of_simulated_data_vanishes_for_any_combination_of_terms() => Seeded.ForAll(16, random =>
        {
            const int Replicates = 150;
            Dataset data = Assorted(random, surveys: 5);
            data = data.With([
                .. data.Surveys.Select(survey => survey with { Kind = random.Pick(SurveyKind.Dish, SurveyKind.Interferometer) }),
            ]);
            RateModel model = ModelOf(data, AnyTerms(random));
            var simulator = new Simulator(model, data, fluxError: random.Pick(0, 0, 0.3));
            double[] theta = AnyTheta(model, random);
            theta[0] += Math.Log(40 / simulator.ExpectedBursts(theta));
            double[][] scores = [.. Enumerable.Range(0, Replicates).Select(_ => new double[theta.Length])];
            Array.ForEach(scores, score => model.LikelihoodOf(simulator.Draw(theta, random).Surveys()).Evaluate(theta, score));
            Assert.All(model.Parameters, p =>
                Assert.Equal(
                    0,
                    scores.Average(s => s[p.Index]),
                    1e-9 + 4.5 * Math.Sqrt(scores.Average(s => s[p.Index] * s[p.Index]) / Replicates)
                )
            );
        });

    [Fact]
    public void Simulated_fluxes_follow_the_survival_function() => Seeded.ForAll(12, random =>
        {
            Dataset data = Assorted(random);
            RateModel model = ModelOf(data, AnyTerms(random));
            var simulator = new Simulator(model, data, fluxError: random.Pick(0, 0.3));
            double[] theta = AnyTheta(model, random);
            theta[0] += Math.Log(3000 / simulator.ExpectedBursts(theta));
            Assert.True(model.FluxPValue(simulator.Draw(theta, random).Surveys(), theta, random) > 1e-4);
        });

    [Fact]
    public void The_truth_is_the_fit_with_the_given_values_over_it()
    {
        SimulationResult result = Analysis.Simulate(
            Paper,
            PriorFiles.Read(),
            MleOnly with
            {
                Truth = new Dictionary<string, double> { ["scatter"] = 0.9 },
            }
        );
        Assert.Equal([586.88, 0.91, 0.9], result.Truth.Values.Select(value => Math.Round(value, 2)));
        Assert.Equal(15, result.ExpectedBursts, 1e-6);
    }

    [Fact]
    public void Replicates_without_detections_are_counted()
    {
        var truth = new Dictionary<string, double> { ["a"] = 586.8754 / 15, ["b"] = 0.911512 };
        CoverageResult result = Analysis.Calibrate(
            Paper,
            [new("default", PriorFiles.Read())],
            Exact with
            {
                Truth = truth,
                Replicates = 600,
            }
        );
        Assert.Equal(600 / Math.E, result.NoDetections, 4 * Math.Sqrt(600 * 0.37 * 0.63));
        Assert.Equal(600, result.Fitted + result.NoDetections);
        Assert.Contains(result.Warnings, warning => warning.Code == "unfitted-replicates");
    }

    [Theory]
    [InlineData(PosteriorMethod.Nuts, "default")]
    [InlineData(PosteriorMethod.Hmc, "default")]
    [InlineData(PosteriorMethod.Metropolis, "default")]
    [InlineData(PosteriorMethod.Nuts, "overdispersed")]
    [InlineData(PosteriorMethod.Hmc, "overdispersed")]
    [InlineData(PosteriorMethod.Metropolis, "overdispersed")]
    public void Every_sampler_passes_simulation_based_calibration(PosteriorMethod sampler, string prior) =>
        Assert.True(
            Ranks(
                prior,
                new AnalysisSettings
                {
                    Sampler = sampler,
                    Chains = 1,
                    Draws = 2000,
                }
            ).Calibrated
        );

    // Poisson posteriors are too narrow for counts that scatter.
    [Fact]
    public void A_posterior_of_the_wrong_model_fails_it()
    {
        PriorSet priors = PriorFiles.Read("a = LogUniform(100, 3000)", "b = 1");
        PriorSet scattered = priors.With("scatter", Prior.Fixed(1.5));
        AnalysisSettings settings = Exact with { Chains = 1, Draws = RankExperiment.RankedDraws };
        var experiment = new RankExperiment(Analysis.StudyOf(Paper, priors, settings), priors.Choice);
        Replicate Ranked(PriorSet truth, int index)
        {
            double a = priors.ByName["a"].Quantile((index + 0.5) / 200);
            AnalysisSettings own = settings with { Seed = index + 1 };
            IModel model = Analysis.StudyOf(Paper, truth, own).ModelOf(truth.With("a", Prior.Fixed(a)).Choice);
            Observations data = model.Simulator(own).Draw(model.Parameters.Start(), new RandomStream(1, index));
            double[][] draws = Posteriors.Refit(experiment.Models[0].On(data), own).Thetas(RankExperiment.RankedDraws);
            var fit = new ReplicateFit { Rank = draws.Count(theta => theta[0] < Math.Log(a)) };
            return new Replicate(index, data.Size.Bursts, [new Dictionary<string, ReplicateFit> { ["a"] = fit }]);
        }

        bool Passes(PriorSet truth) => experiment.Report([.. Enumerable.Range(0, 200).Select(i => Ranked(truth, i))]).Calibrated;
        Assert.True(Passes(priors));
        Assert.False(Passes(scattered));
    }

    [Fact]
    public void It_refuses_a_prior_that_allows_millions_of_bursts() =>
        Assert.Contains(
            "Narrow it",
            Assert.Throws<InputException>(() => Analysis.CalibrateRanks(Paper, PriorFiles.Read(), Exact)).Message
        );

    private static RankResult Ranks(string prior, AnalysisSettings settings) =>
        Analysis.CalibrateRanks(
            Paper,
            PriorFiles.Read(prior, "a = LogUniform(100, 3000)", "b = Uniform(0.5, 2.5)"),
            settings with
            {
                Seed = 1,
                Replicates = 400,
            }
        );

    [Fact]
    public void The_rank_band_passes_uniform_ranks_and_fails_overconfident_ones()
    {
        var random = new RandomStream(1);
        var reference = new RankUniformity(500, 100, random);
        double PValue(double truthWidth) =>
            reference.PValue([
                .. Enumerable
                    .Range(0, 500)
                    .Select(_ =>
                        (int)(99.999 * MathNet.Numerics.Distributions.Normal.CDF(0, 1, truthWidth * random.NextNormal()))
                    ),
            ]);
        Assert.InRange(Enumerable.Range(0, 1000).Count(_ => PValue(1) < 0.05), 20, 85);
        Assert.True(PValue(1.3) < 0.01);
    }
}
