using FrbBayes.Analyses.Common;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Sky.Findings;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

/// <summary>compare, check and plan, beyond the reference values that the command line's tests hold.</summary>
public class AnalysisTests
{
    private static readonly Survey Planned = new("P", 1000, 0.12, Beam.Gaussian(30));

    [Theory]
    [InlineData("default")]
    [InlineData("overdispersed")]
    public void Reweighting_equals_refitting_and_leaves_a_dominant_group_to_be_refitted(string prior)
    {
        Dataset pointings = DataFiles.Read(Repository.Case("pointings"));
        Study study = Analysis.StudyOf(
            pointings.With([.. pointings.Surveys.Take(200), Paper.Surveys[11] with { TimeHours = 5000 }]),
            PriorFiles.Read(prior),
            Exact
        );
        IModel model = study.ModelOf(PriorFiles.Read(prior).Choice);
        Posterior posterior = Posteriors.Of(model, study.Settings);
        var leaver = new LeaveOneOut(study, model, posterior, withMedians: true);
        WithoutGroup[] quick = leaver.Run(1);
        Assert.False(quick[^1].WasReweighted);
        Assert.InRange(quick.Count(one => one.WasReweighted), 170, 200);
        foreach (int g in Enumerable.Range(0, 200).Where(g => quick[g].WasReweighted).OrderBy(g => quick[g].Elpd).Take(6))
        {
            WithoutGroup exact = leaver.Refit(model.Groups[g]);
            Assert.Equal(exact.Elpd!.Value, quick[g].Elpd!.Value, 1e-4);
            Assert.Equal(exact.Medians!["b"], quick[g].Medians!["b"], 0.01 * posterior["b"].Spread());
        }
    }

    [Fact]
    public void A_comparison_says_what_depends_on_the_prior()
    {
        CompareResult result = Compare("default", "euclidean", "overdispersed", "a = Uniform(0, np.inf)");
        Assert.Contains("widens a from (309, 893) to (222, 1787)", result.Verdict[0]);
        Assert.Equal((1.5 - 0.942364) / 0.179872, result.Models[1].Shifts["b"], 1e-3);
        WidthSensitivity width = Assert.Single(result.Models[1].WidthSensitivities);
        Assert.Equal(-Math.Log(2), width.Half!.Value, 1e-4);
        Assert.Equal(Math.Log(2), width.Twice!.Value, 1e-4);
        Assert.Empty(result.Models[2].WidthSensitivities);
        Assert.Equal((null, null), (result.Models[3].LogEvidence, result.Models[3].LogBayesFactor));
        Assert.NotNull(result.Models[3].ElpdLoo);
        Assert.Contains("hardly depend", Compare("default", "jeffreys").Verdict[0]);
    }

    [Fact]
    public void Four_parameters_are_compared_by_bridge_sampling()
    {
        // A covariate held within 0.001 of zero adds a parameter and changes nothing else.
        CompareResult result = Compare("overdispersed", "scatter = HalfNormal(1); beta_high_latitude = Normal(0, 0.001)");
        Assert.Equal("bridge", result.Models[1].EvidenceMethod);
        Assert.Equal(0, result.Models[1].LogBayesFactor!.Value, 4 * result.Models[1].LogEvidenceError!.Value);
        Assert.Equal(0, result.Models[1].ElpdDifference!.Value, 0.15);
    }

    [Fact]
    public void A_check_names_what_drives_the_result()
    {
        CheckResult check = Analysis.Check(Paper, PriorFiles.Read(), Exact);
        Assert.Contains("Without Lorimer 2007, b = 1.5 is no longer rejected: p goes from 0.007 to 0.07.", check.Findings);
        Assert.Equal(30, check.InfluentialBursts[0].Flux);

        // Under a prior of 1/a the total expected count is Gamma(15), whatever b is.
        Assert.Equal(15, check.Groups.Sum(group => group.Expected!.Value), 4 * Math.Sqrt(15.0 / 20_000));
    }

    [Fact]
    public void A_check_names_an_outlier_and_fluxes_that_do_not_fit()
    {
        Survey odd = Paper.Surveys[1] with
        {
            Name = "Odd",
            Bursts = [.. Enumerable.Range(0, 30).Select(i => new Burst(5 + 0.01 * i))],
        };
        CheckResult check = Analysis.Check(new Dataset([.. Paper.Surveys, odd]), PriorFiles.Read(), Exact);
        Assert.Contains("Odd (30 seen", check.Findings[0]);
        Assert.True(check.FluxTest!.PValue < 0.001);
    }

    [Fact]
    public void The_survival_function_is_the_papers_equation()
    {
        var survival = new FluxSurvival(ModelOf(Paper), Paper.Surveys);
        double[] theta = [6, 0.9];
        double Sum(double flux) =>
            Paper.Surveys.Sum(s =>
                s.TimeHours!.Value
                * Math.Pow(((RadialBeam)s.Beam).FwhmArcmin!.Value, 2)
                * Math.Pow(Math.Max(flux, s.Threshold), -0.9)
            );
        Assert.All((double[])[0.05, 0.2, 0.28, 3, 100], flux =>
            Close.Relative(Sum(flux) / Sum(0), survival.At(theta, survival.ListedBursts(theta))(Math.Log(flux)), 1e-9)
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void A_plan_has_closed_forms_when_the_parameters_are_fixed(double scatter)
    {
        PriorSet priors = PriorFiles.Read("a = 600", "b = 1", $"scatter = {scatter.Exact()}");
        Forecast forecast = Analysis
            .Plan(Paper, priors, [Planned with { Beams = 2 }], Exact with { Draws = 50, Detections = 2 })
            .Surveys[0]
            .Posterior!;
        double v = Math.Max(scatter * scatter, 1e-8),
            perHour = 2 * 600 / 0.12 / 24 * Math.PI * 0.0625 / Math.Log(2) / 41252.961;
        double None(double hours) => Math.Pow(1 + perHour * hours * v, -1 / v);
        Close.Relative(1000 * perHour, forecast.ExpectedBursts, 1e-6);
        Close.Relative(1 - None(1000), forecast.PDetection, 1e-6);
        Close.Relative(0.05, None(forecast.FirstDetectionHr.Q95), 1e-5);
        Close.Relative(1 / perHour / (1 - v), forecast.FirstDetectionHr.Mean, 1e-6);
        Close.Relative(
            0.1,
            None(forecast.TimeNeededHr) * (1 + perHour * forecast.TimeNeededHr / (1 + perHour * forecast.TimeNeededHr * v)),
            1e-5
        );
    }

    [Fact]
    public void A_plan_has_no_mean_wait_where_none_exists_and_remembers_a_group()
    {
        PlanResult plan = Analysis.Plan(
            Paper,
            PriorFiles.Read("overdispersed"),
            [Planned, Planned with { Name = "Q", Group = "Keane 2010" }],
            Exact with
            {
                Draws = 1000,
            }
        );
        Assert.Equal(
            (null, null),
            (plan.Surveys[0].Posterior!.FirstDetectionHr.Mean, plan.Surveys[0].Bootstrap!.FirstDetectionHr.Mean)
        );
        Assert.True(plan.Surveys[1].Posterior!.MedianExpectedBursts < 0.5 * plan.Surveys[0].Posterior!.MedianExpectedBursts);
    }

    private static CompareResult Compare(params string[] priors) =>
        Analysis.Compare(
            Paper,
            [.. priors.Select(prior => new Alternative(prior, PriorFiles.Read(prior)))],
            new AnalysisSettings { Seed = 1 }
        );
}
