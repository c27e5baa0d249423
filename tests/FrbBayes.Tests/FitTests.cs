using FrbBayes.Files;
using FrbBayes.Inference.Evidence;
using FrbBayes.Inference.Fitting;
using FrbBayes.Sky;
using FrbBayes.Sky.Likelihoods;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

public class FitTests
{
    [Theory]
    [InlineData("nuts", "default")]
    [InlineData("hmc", "default")]
    [InlineData("metropolis", "default")]
    [InlineData("exact", "default")]
    [InlineData("nuts", "overdispersed")]
    [InlineData("hmc", "overdispersed")]
    [InlineData("metropolis", "overdispersed")]
    [InlineData("exact", "overdispersed")]
    public void Every_sampler_matches_the_quadrature(string sampler, string prior)
    {
        Posterior exact = PosteriorOf(Paper, Exact, prior);
        IEnumerable<Expectation> shares =
            from parameter in exact.Problem.Free
            from share in (double[])[0.025, 0.5, 0.975]
            let quantile = parameter.Working(exact[parameter].Quantile(share))
            select new Expectation(
                $"{parameter.Name} at {share}",
                x => exact.Density.Constrain(x)[parameter.Index] < quantile ? 1 : 0,
                share
            );
        Assert.Empty(SamplerHarness.Faults(SamplerHarness.Named(sampler), exact.Density, shares));
    }

    [Theory]
    [InlineData("default")]
    [InlineData("overdispersed")]
    [InlineData("beta_high_latitude = Normal(0, 2)")]
    public void Bridge_sampling_matches_the_quadrature(string prior)
    {
        Posterior posterior = PosteriorOf(Paper, Exact with { Sampler = PosteriorMethod.Nuts }, prior);
        LogEvidence bridged = BridgeSampling.Estimate(posterior.Density, null, posterior.Chains, new RandomStream(2), 1)!;
        Assert.InRange(bridged.Error, 0, 0.01);
        Assert.Equal(posterior.Evidence!.Value, bridged.Value, 4 * bridged.Error);
    }

    [Fact]
    public void Splitting_times_reordering_rows_and_moving_the_pivot_leave_the_fit_unchanged() => Seeded.ForAll(25, random =>
        {
            Dataset data = Assorted(random, surveys: 12);
            PriorSet priors = PriorFiles.Read(AnyTerms(random).Where(term => term != "broken"));
            IEnumerable<Survey> Split(Survey survey) =>
                !survey.IsTimed
                    ? [survey]
                    :
                    [
                        survey with
                        {
                            Group = survey.GroupName,
                            TimeHours = 0.3 * survey.TimeHours,
                            Bursts = [.. survey.Bursts.Take(2)],
                        },
                        survey with
                        {
                            Name = survey.Name + "'",
                            Group = survey.GroupName,
                            TimeHours = 0.7 * survey.TimeHours,
                            Bursts = [.. survey.Bursts.Skip(2).Reverse()],
                            UnlistedBursts = 0,
                        },
                    ];
            double pivot = Math.Exp(random.Between(-2, 2));
            FitResult before = Analysis.Fit(data, priors, MleOnly with { RatesAt = [pivot] });
            FitResult after = Analysis.Fit(
                new Dataset(data.Surveys.SelectMany(Split).OrderBy(_ => random.NextDouble())),
                priors,
                MleOnly with
                {
                    Pivot = pivot,
                }
            );
            Close.Relative(before.Rates[0].Mle!.Value, after.Mle.Parameters["a"].Estimate, 1e-5);
            Close.Relative(before.Rates[0].Wald!.Value.High, after.Mle.Parameters["a"].Wald!.Value.High, 1e-5);
            foreach ((string name, ParameterEstimate estimate) in before.Mle.Parameters.Skip(1))
            {
                Assert.Equal(estimate.Estimate!.Value, after.Mle.Parameters[name].Estimate!.Value, 1e-5);
                Assert.Equal(estimate.Profile!.Value.High, after.Mle.Parameters[name].Profile!.Value.High, 1e-4);
            }
        });

    [Fact]
    public void The_euclidean_index_is_rejected_only_with_the_lorimer_burst()
    {
        Assert.Equal(0.007, Fit(Paper).Mle.Tests.Single().PValue, 0.0005);
        Assert.Equal(0.07, Fit(Paper.Exclude("lorimer 2007")).Mle.Tests.Single().PValue, 0.005);
    }

    [Fact]
    public void Scatter_is_tested_against_the_half_and_half_mixture()
    {
        LikelihoodRatioTest test = Fit(Paper, "overdispersed").Mle.Tests[1];
        Assert.Equal(2 * (17.6283963 - 15.5671689), test.Statistic, 1e-5);
        Assert.Equal((1 - MathNet.Numerics.Distributions.ChiSquared.CDF(1, test.Statistic)) / 2, test.PValue, 1e-9);
    }

    [Fact]
    public void Scatter_on_its_boundary_has_a_profile_interval_and_no_other()
    {
        var even = new Dataset(Enumerable.Range(0, 6).Select(i => Paper.Surveys[11] with { Name = $"{i}" }));
        FitResult fit = Fit(even, "overdispersed");
        ParameterEstimate scatter = fit.Mle.Parameters["scatter"];
        Assert.Equal(
            (true, 0.0, null, null, 0.0),
            (scatter.AtBound, scatter.Estimate, scatter.Wald, scatter.Bootstrap, scatter.Profile!.Value.Low)
        );
        Assert.Equal(
            1.920729,
            fit.Mle.LogLikelihood - Fit(even, $"scatter = {scatter.Profile.Value.High.Exact()}").Mle.LogLikelihood,
            1e-5
        );
        Assert.Equal(1, fit.Mle.Tests[1].PValue);
        Assert.Contains(fit.Warnings, warning => warning.Code == "at-bound");
        Close.Relative(Fit(even).Mle.Parameters["a"].Se!.Value, fit.Mle.Parameters["a"].Se, 1e-6);
    }

    [Fact]
    public void A_groups_multiplier_is_gamma_when_the_parameters_are_fixed()
    {
        FitResult fit = Analysis.Fit(Paper, PriorFiles.Read("a = 600", "b = 1", "scatter = 0.5"), Exact);
        double expected = ExpectedCounts.OfEach(((SkyModel)fit.Model).Rates, Paper.Surveys).At([Math.Log(600), 1, 0.5])[11];
        Close.Relative(14 / (4 + expected), fit.Posterior!.Multipliers[11].Mean, 1e-9);
        Close.Relative(
            MathNet.Numerics.Distributions.Gamma.InvCDF(14, 4 + expected, 0.975),
            fit.Posterior.Multipliers[11].Interval.High,
            0.02
        );
        Assert.Equal(fit.Mle.LogLikelihood, fit.Posterior.LogEvidence);
    }

    [Fact]
    public void No_detections_give_an_upper_limit_and_say_when_the_prior_sets_it()
    {
        Dataset quiet = DataFiles.Read(Repository.Case("no-detections"));
        FitResult flat = Analysis.Fit(quiet, PriorFiles.Read("flat", "euclidean"), Exact),
            logarithmic = Analysis.Fit(quiet, PriorFiles.Read(), Exact);
        Close.Relative(103.842082 * Math.Log(20), flat.UpperLimit!.Poisson, 1e-5);
        Close.Relative(flat.UpperLimit.Poisson, flat.UpperLimit.Posterior, 1e-3);
        Assert.Equal((false, true), (flat.UpperLimit.DependsOnLowerBound, logarithmic.UpperLimit!.DependsOnLowerBound));
        Assert.Equal((0.0, null), (logarithmic.Mle.Parameters["a"].Estimate, logarithmic.Mle.Parameters["b"].Estimate));
    }

    [Theory]
    [InlineData("spectral", "spectral_index", 1400, true)]
    [InlineData("spectral", "spectral_index", 600, false)]
    [InlineData("beta_freq_mhz = Normal(0, 0.001)", "beta_freq_mhz", 600, false)]
    [InlineData("latitude", "latitude_gradient", 600, false)]
    public void A_parameter_that_the_design_cannot_constrain_gets_a_warning_and_no_number(
        string prior,
        string name,
        double mhz,
        bool rateIsKnown
    )
    {
        var data = new Dataset(Paper.Surveys.Select(survey => survey with { FrequencyMhz = mhz, LatitudeDeg = new(20, 40) }));
        FitResult fit = Analysis.Fit(data, PriorFiles.Read(prior), new AnalysisSettings { Seed = 1, Draws = 500 });
        Assert.Contains(fit.Warnings, warning => warning.Code == "unconstrained" && warning.Message.Contains(name));
        Assert.Null(fit.Mle.Parameters[name].Estimate);
        Assert.Equal(rateIsKnown, fit.Mle.Parameters["a"].Estimate is not null);
        Close.Relative(0.172438528, fit.Mle.Parameters["b"].Se, 1e-5);
    }

    [Fact]
    public void A_covariate_that_separates_the_detections_is_bounded_on_one_side()
    {
        var data = new Dataset(
            Paper.Surveys.Select(survey =>
                survey with
                {
                    Columns = new Dictionary<string, string> { ["empty"] = survey.BurstCount == 0 ? "yes" : "no" },
                }
            )
        );
        ParameterEstimate beta = Fit(data, "beta_empty = Normal(0, 1)").Mle.Parameters["beta_empty"];
        Assert.Equal((null, double.NegativeInfinity), (beta.Estimate, beta.Profile!.Value.Low));
        Assert.InRange(beta.Profile.Value.High, -3, 0);
    }

    [Fact]
    public void A_break_that_the_data_do_not_show_gets_a_warning()
    {
        Dataset straight = Analysis.Simulate(Paper, PriorFiles.Read(), MleOnly).Simulated;
        Assert.Contains(Fit(straight, "broken").Warnings, warning =>
            warning.Code == "unconstrained" && warning.Message.Contains("s_break")
        );
    }

    [Theory]
    [InlineData("spectral", "freq_mhz", "spectral_index")]
    [InlineData("latitude", "lat_min_deg", "latitude_gradient")]
    [InlineData("beta_high_latitud = 1", "'high_latitude'", "beta_high_latitud")]
    [InlineData("b_bright = 2", "s_break", "prior")]
    [InlineData("b = -1", "b must be above 0", "-1")]
    [InlineData("a = 0", "a must be above 0", "0")]
    public void A_model_that_lacks_something_names_it(string prior, string first, string second)
    {
        string message = Assert.Throws<InputException>(() => Fit(Paper, prior)).Message;
        Assert.Contains(first, message);
        Assert.Contains(second, message);
    }

    [Theory]
    [InlineData("b = Uniform(1.2, 5)", 5000, "prior-bound", "lower bound of its prior, 1.2")]
    [InlineData("a = LogUniform(1, 600)", 5000, "prior-bound", "upper bound of its prior, 600")]
    [InlineData("overdispersed", 5000, "heavy-tail", "posterior of a")]
    [InlineData("a = Uniform(0, np.inf)", 5000, "improper-prior", "finite bounds")]
    [InlineData("default", 30, "low-ess|high-r-hat", "--draws")]
    public void Warnings_say_what_is_wrong(string prior, int draws, string codes, string words) =>
        Assert.Contains(
            Analysis.Fit(Paper, PriorFiles.Read(prior), new AnalysisSettings { Seed = 1, Draws = draws }).Warnings,
            warning => codes.Contains(warning.Code) && warning.Message.Contains(words)
        );

    [Fact]
    public void A_healthy_fit_has_no_warnings() =>
        Assert.Empty(Analysis.Fit(Paper.WithFluxError(0.2), PriorFiles.Read(), new AnalysisSettings { Seed = 1 }).Warnings);

    [Fact]
    public void An_improper_posterior_is_refused() =>
        Assert.Throws<InferenceException>(() =>
            Analysis.Fit(
                DataFiles.Read(Repository.Case("no-detections")),
                PriorFiles.Read("a = LogUniform(0, 1e5)"),
                new AnalysisSettings { Seed = 1 }
            )
        );

    [Fact]
    public void Without_any_time_the_rate_is_no_parameter()
    {
        Survey untimed = Paper.Surveys[11] with { TimeHours = null };
        FitResult fit = Analysis.Fit(new Dataset([untimed]), PriorFiles.Read(), Exact);
        Assert.Equal(["b"], fit.Posterior!.Parameters.Keys);
        Close.Relative(10 / untimed.Bursts.Sum(burst => Math.Log(burst.Flux / 0.28)), fit.Mle.Parameters["b"].Estimate, 1e-8);
    }

    [Fact]
    public void Surveys_built_in_code_are_checked_all_at_once() =>
        Assert.Equal(
            3,
            Assert
                .Throws<InputException>(() =>
                    new Dataset([
                        new Survey("A", -1, 1, Beam.TopHat(1)),
                        new Survey("a", 1, 1, Beam.Gaussian(10, 5)) { Bursts = [new Burst(2) { OffsetArcmin = 6 }] },
                    ])
                )
                .Problems.Count
        );
}
