using FrbBayes.Files;
using FrbBayes.Inference.Priors;
using FrbBayes.Sky.Likelihoods;
using static FrbBayes.Tests.Examples;
using static FrbBayes.Tests.UserTerms;

namespace FrbBayes.Tests;

/// <summary>
/// Users' terms against the built-in terms that they imitate and against simulation.
/// </summary>
public class UserTermTests
{
    private static readonly PriorSet Default = PriorFiles.Read();
    private static readonly PriorSet WithCutOff = Default.WithTerm(new CutOff(), Prior.LogUniform(0.3, 300));
    private static readonly PriorSet WithLogNormal = Default.WithTerm(new LogNormalRates(), Prior.HalfNormal(1));

    [Fact]
    public void Imitations_of_the_built_in_terms_give_their_likelihood_and_slopes() => Seeded.ForAll(25, random =>
        {
            Dataset data = Assorted(random);
            string[] shared = ["spectral", "latitude"];
            RateModel builtIn = ModelOf(data, [.. shared, "broken", "beta_x = Normal(0, 1)", "overdispersed"]);
            PriorSet imitated = PriorFiles
                .Read(shared)
                .WithTerm(new Bend(), Prior.Uniform(0.1, 5), Prior.LogUniform(0.01, 100))
                .WithTerm(new Trend(), Prior.Normal(0, 1))
                .WithTerm(new GammaRates(), Prior.HalfNormal(1));
            double[] theta = AnyTheta(builtIn, random);
            theta[^1] = random.Between(0.2, 1.2);

            var expected = new double[theta.Length];
            var found = new double[theta.Length];
            double value = builtIn.LikelihoodOf(data.Surveys).Evaluate(theta, expected);
            ILogDensity own = new RateModel(data, imitated.Choice, pivot: 1).LikelihoodOf(data.Surveys);
            Close.Relative(value, own.Evaluate(theta, found), 1e-6);
            Close.Relative(value, own.LogDensityAt(theta), 1e-6);
            Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-4 * (1 + Math.Abs(pair.First))));
        });

    [Fact]
    public void A_cut_off_is_recovered_from_bursts_thrown_on_the_sky_by_brute_force()
    {
        // Fluxes from s^−1.2 are kept with the share of the cut-off law's density that the power law's leaves them.
        const double B = 1.2;
        const double Cut = 6;
        const double Faintest = 0.5;
        const double RadiusArcmin = 30;
        var random = new RandomStream(1);
        var bursts = new List<Burst>();
        const int Thrown = 400_000;
        for (int i = 0; i < Thrown; i++)
        {
            // Λ(s) is the product of two survival functions, so the flux is the lesser of two draws.
            double flux = Math.Min(
                Faintest * Math.Pow(random.NextDouble(), -1 / B),
                Faintest - Cut * Math.Log(random.NextDouble())
            );
            double gain = Math.Pow(2, -random.NextDouble() * RadiusArcmin * RadiusArcmin / 25);
            if (flux * gain >= Faintest)
                bursts.Add(new Burst(flux * gain));
        }

        var data = new Dataset([new Survey("Dish", 24_000, Faintest, Beam.Gaussian(10, RadiusArcmin)) { Bursts = bursts }]);
        double skyShare = Math.PI * Math.Pow(double.DegreesToRadians(RadiusArcmin / 60), 2) / (4 * Math.PI);
        double rate = Thrown / (1000 * skyShare) * Math.Pow(Faintest, B) * Math.Exp((Faintest - 1) / Cut);
        FitResult fit = Analysis.Fit(data, WithCutOff, MleOnly);
        foreach ((string name, double truth) in new[] { ("a", rate), ("b", B), ("s_cut", Cut) })
        {
            ParameterEstimate estimate = fit.Mle.Parameters[name];
            Assert.InRange(estimate.Se!.Value / truth, 0, 0.2);
            Assert.Equal(truth, estimate.Estimate!.Value, 4 * estimate.Se.Value);
        }

        Assert.DoesNotContain(fit.Warnings, warning => warning.Code == "rough-flux-law");
    }

    [Fact]
    public void A_count_law_that_imitates_the_negative_binomial_gives_its_checks_and_plans()
    {
        PriorSet builtIn = PriorFiles.Read("b = 0.9", "scatter = 0.8");
        PriorSet imitated = PriorFiles.Read("b = 0.9").WithTerm(new GammaRates(), Prior.Fixed(0.8));
        AnalysisSettings settings = Exact with { Draws = 150, BootstrapDraws = 0 };
        Survey[] planned =
        [
            new("New", 1000, 0.12, Beam.Gaussian(30)),
            Paper.Surveys[11] with
            {
                Name = "More",
                Group = Paper.Surveys[11].Name,
            },
        ];
        IEnumerable<Forecast> Forecasts(PriorSet priors) =>
            Analysis.Plan(Paper, priors, planned, settings).Surveys.Select(one => one.Posterior!);
        Assert.All(Forecasts(builtIn).Zip(Forecasts(imitated)), pair =>
        {
            Close.Relative(pair.First.ExpectedBursts, pair.Second.ExpectedBursts, 1e-4);
            Assert.Equal(pair.First.PDetection, pair.Second.PDetection, 0.01);
        });
    }

    [Fact]
    public void Every_kind_of_term_works_in_every_analysis()
    {
        PriorSet withFactor = Default.WithTerm(new Trend("high_latitude"), Prior.Normal(0, 1));
        AnalysisSettings brief = Exact with { Draws = 200, Replicates = 2, BootstrapDraws = 100 };
        foreach (
            (PriorSet own, string name, double truth) in new[]
            {
                (WithCutOff, "s_cut", 5),
                (withFactor, "trend", 1),
                (WithLogNormal, "width", 0.7),
            }
        )
        {
            PriorSet priors = own.With("b", Prior.Fixed(0.9));
            CompareResult comparison = Analysis.Compare(Paper, [new("default", Default), new("own", priors)], brief);
            Assert.Equal(Analysis.Fit(Paper, priors, brief).Posterior!.LogEvidence, comparison.Models[1].LogEvidence);
            Assert.All(Analysis.Check(Paper, priors, brief).Groups, group => Assert.Contains(name, group.Without!.Keys));
            Assert.InRange(Analysis.Plan(Paper, priors, [Paper.Surveys[11]], brief).Surveys[0].Posterior!.PDetection, 0.5, 1);
            var given = new Dictionary<string, double> { [name] = truth, ["a"] = 600 };
            Assert.Equal(
                truth,
                Analysis.Calibrate(Paper, [new("own", priors)], brief with { Truth = given }).Models[0].Parameters[name].Truth
            );
        }
    }

    [Fact]
    public void A_law_with_a_step_is_warned_of()
    {
        FitResult fit = Analysis.Fit(Paper, Default.WithTerm(new Step()), MleOnly);
        Assert.Contains(fit.Warnings, warning => warning.Code == "rough-flux-law");
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(3, true)]
    public void A_flux_law_that_rises_is_warned_of(double height, bool rises)
    {
        // The bump's greatest slope in ln s is 0.86 of its height.
        FitResult fit = Analysis.Fit(Paper, Default.WithTerm(new Bump(height)).With("b", Prior.Fixed(1)), MleOnly);
        Assert.Equal(rises, fit.Warnings.Any(warning => warning.Code == "rising-flux-law"));
    }

    [Fact]
    public void A_flux_law_with_the_wrong_sign_is_refused() =>
        Assert.Contains("sign", Assert.Throws<InputException>(() => Analysis.Fit(Paper, Default.WithTerm(new Rising()))).Message);

    [Theory]
    [InlineData(2, false)]
    [InlineData(8, true)]
    [InlineData(1000, true)]
    public void A_count_law_with_a_steep_step_is_warned_of_in_either_model(double steepness, bool isSteep)
    {
        PriorSet priors = Default.WithTerm(new SteppedRates(steepness)).With("b", Prior.Fixed(1));
        Observations source = DataFiles.ReadWith(DataFiles.SyntheticRepeater, new ReadOptions());
        FitResult[] fits = [Analysis.Fit(Paper, priors, Exact with { Draws = 50 }), Analysis.Fit(source, priors, MleOnly)];
        Assert.All(fits, fit => Assert.Equal(isSteep, fit.Warnings.Any(warning => warning.Code == "rough-count-law")));
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(3)]
    public void Smooth_count_laws_are_not_warned_of(double width) =>
        Assert.All(new ICountLaw[] { new GammaRates(), new LogNormalRates() }, law =>
        {
            FitResult fit = Analysis.Fit(Paper, Default.WithTerm(law, Prior.Fixed(width)), MleOnly);
            Assert.DoesNotContain(fit.Warnings, warning => warning.Code == "rough-count-law");
        });

    [Fact]
    public void Terms_that_clash_are_refused()
    {
        Assert.Contains(
            "already a parameter",
            Assert.Throws<InputException>(() => WithCutOff.WithTerm(new CutOff(), Prior.Fixed(1))).Message
        );
        Assert.Contains("one prior for each", Assert.Throws<InputException>(() => Default.WithTerm(new CutOff())).Message);
        PriorSet twoLaws = WithCutOff.With(PriorFiles.Read("broken"));
        Assert.Contains("one flux law", Assert.Throws<InputException>(() => Analysis.Fit(Paper, twoLaws)).Message);
    }
}
