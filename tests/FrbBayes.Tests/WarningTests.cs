using FrbBayes.Analyses.Common;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

/// <summary>Each warning that a number should not be quoted comes when it should, and not on the paper's data.</summary>
public class WarningTests
{
    private static readonly string[] Doubts =
    [
        "prior-conflict",
        "few-bursts",
        "bootstrap-pivot",
        "few-groups",
        "several-modes",
        "uncentred-covariate",
        "missed-mass",
        "misfit",
    ];

    [Fact]
    public void The_papers_data_get_none_under_the_bundled_priors()
    {
        Alternative[] bundled = [.. PriorFiles.BundledFor(Paper).Select(name => new Alternative(name, PriorFiles.Read(name)))];
        Assert.Empty(DoubtsOf(Analysis.Compare(Paper, bundled, Exact)));
        Assert.Empty(DoubtsOf(Analysis.Fit(Paper, PriorFiles.Read(), new AnalysisSettings { Seed = 1 })));
    }

    [Fact]
    public void A_prior_that_the_data_contradict_is_named() =>
        Assert.Equal(["prior-conflict"], DoubtsOf(Analysis.Fit(Paper, PriorFiles.Read("b = Normal(2.5, 0.05)"), Exact)));

    [Fact]
    public void Few_bursts_are_a_doubt_only_under_a_log_uniform_rate()
    {
        Dataset few = Paper.Exclude(Paper.Surveys[11].Name);
        Assert.Contains("few-bursts", DoubtsOf(Analysis.Fit(few, PriorFiles.Read(), Exact)));
        Assert.DoesNotContain("few-bursts", DoubtsOf(Analysis.Fit(few, PriorFiles.Read("jeffreys"), Exact)));
    }

    [Fact]
    public void A_distant_pivot_is_a_doubt_of_the_bootstrap() =>
        Assert.Equal(
            ["bootstrap-pivot"],
            DoubtsOf(Analysis.Fit(Paper, PriorFiles.Read(), MleOnly with { Pivot = 1e6, BootstrapDraws = 100 }))
        );

    [Fact]
    public void Two_groups_are_too_few_for_a_scores_error() =>
        Assert.Contains(
            "few-groups",
            DoubtsOf(Analysis.Compare(Paper.With([.. Paper.Surveys.TakeLast(2)]), [new("default", PriorFiles.Read())], Exact))
        );

    [Theory]
    [InlineData(2015, 1, true)]
    [InlineData(-3e6, 1, true)]
    [InlineData(1.4e9, 3e7, true)]
    [InlineData(0, 1e-9, false)]
    public void A_covariates_origin_and_unit_change_no_slope(double origin, double unit, bool warns)
    {
        static FitResult FitWith(double origin, double unit)
        {
            Survey Dated(Survey survey, int i) =>
                survey with
                {
                    Columns = new Dictionary<string, string> { ["x"] = (origin + unit * (i - 5)).Exact() },
                };
            return Analysis.Fit(Paper.With([.. Paper.Surveys.Select(Dated)]), PriorFiles.Read("beta_x = Normal(0, 1)"), MleOnly);
        }

        MleSummary centred = FitWith(0, 1).Mle;
        FitResult moved = FitWith(origin, unit);
        foreach ((string name, double scale) in new[] { ("b", 1), ("beta_x", unit) })
        {
            double[] Numbers(ParameterEstimate own) =>
                [own.Estimate!.Value, own.Wald!.Value.Low, own.Profile!.Value.Low, own.Profile.Value.High];
            Assert.All(Numbers(centred.Parameters[name]).Zip(Numbers(moved.Mle.Parameters[name])), pair =>
                Assert.Equal(pair.First, scale * pair.Second, 1e-4)
            );
        }

        Assert.Equal(warns, DoubtsOf(moved).Contains("uncentred-covariate"));
    }

    [Fact]
    public void The_worst_comes_first_and_an_unknown_code_is_a_doubt()
    {
        string[] codes = ["encoding", "heavy-tail", "never-heard-of", "below-threshold", "misfit", "missed-mass"];
        Warning[] sorted = codes.Select(code => new Warning(code, "")).WorstFirst();
        Assert.Equal(
            ["missed-mass", "misfit", "never-heard-of", "below-threshold", "heavy-tail", "encoding"],
            sorted.Select(warning => warning.Code)
        );
        Assert.Equal(["encoding"], sorted.NoteCodes());
    }

    [Fact]
    public void A_cause_is_said_once_for_all_its_parameters()
    {
        Dataset one = Paper.With([Paper.Surveys[11] with { FrequencyMhz = 1400, LatitudeDeg = new Interval(0, 10) }]);
        Warning open = Assert.Single(Fit(one, "spectral", "overdispersed").Warnings, warning => warning.Code == "unconstrained");
        Assert.Matches("spectral_index cannot .* one frequency; scatter cannot", open.Message);

        FitResult fit = Analysis.Fit(Paper, PriorFiles.Read("a = LogNormal(12, 0.1)", "b = Normal(3, 0.05)"), Exact);
        Warning conflict = Assert.Single(fit.Warnings, warning => warning.Code == "prior-conflict");
        Assert.Matches("priors a = .* and b = ", conflict.Message);
    }

    [Fact]
    public void Bounds_that_are_pressed_share_a_warning()
    {
        FitResult fit = Analysis.Fit(Paper, PriorFiles.Read("a = LogUniform(1, 600)", "b = Uniform(0.9, 1)"), Exact);
        Assert.Matches(
            "a presses on the upper bound of its prior, 600; that of b on both bounds of its prior, 0.9 and 1",
            Assert.Single(fit.Warnings, warning => warning.Code == "prior-bound").Message
        );
    }

    [Fact]
    public void A_short_run_keeps_each_parameters_code_and_has_one_message()
    {
        List<string> seen = [];
        for (int seed = 1; seed <= 6; seed++)
        {
            FitResult fit = Analysis.Fit(Paper, PriorFiles.Read(), new AnalysisSettings { Seed = seed, Draws = 70 });
            Warning[] found = [.. fit.Warnings.Where(warning => warning.Code is "high-r-hat" or "low-ess")];
            IEnumerable<ParameterSummary> unmixed = fit.Posterior!.Parameters.Values.Where(summary => !summary.HasMixed);
            Assert.Equal(
                unmixed.Select(summary => summary.RHat > 1.01 ? "high-r-hat" : "low-ess").Distinct().Order(),
                found.Select(warning => warning.Code)
            );
            Assert.Single(found.DistinctBy(warning => warning.Message));
            seen.AddRange(found.Select(warning => warning.Code));
        }

        Assert.Equal(2, seen.Distinct().Count());
    }

    [Fact]
    public void Of_many_modes_the_first_three_are_listed()
    {
        Warning[] found = WarningsOf(Prior.Uniform(0.5, 8.5), x => 30 * Math.Cos(2 * Math.PI * x));
        string message = Assert.Single(found, warning => warning.Code == "several-modes").Message;
        Assert.Matches(@"has 8 separate modes: (1\d% near \(x = \d.\d+\),? ){3}and 6\d% in the rest", message);
    }

    [Fact]
    public void Mass_that_is_lost_to_NaN_is_not_blamed_on_the_seed_and_a_bound_mends_it()
    {
        static double Cut(double x) => x > 0.5 ? double.NaN : -x * x / 2;
        Warning[] found = WarningsOf(Prior.Uniform(-9, 9), Cut);
        Assert.Contains(found, warning => warning.Code == "missed-mass");
        IEnumerable<Warning> ofNan = found.Where(warning => warning.Code is "missed-mass" or "nan-density");
        Assert.DoesNotContain("--seed", Assert.Single(ofNan.Select(warning => warning.Message).Distinct()));
        Assert.Empty(WarningsOf(Prior.Uniform(-9, 0.5), Cut));
    }

    [Fact]
    public void A_cause_is_said_once_for_all_its_alternatives()
    {
        CompareResult result = Compare(Paper.Exclude("Champion 2016"), "default", "euclidean", "jeffreys", "overdispersed");
        Assert.Distinct(result.Warnings.Select(warning => warning.Code));
        Assert.StartsWith(
            "default, euclidean and overdispersed: With 5 bursts",
            result.Warnings.Single(warning => warning.Code == "few-bursts").Message
        );
    }

    [Fact]
    public void A_conclusion_does_not_depend_on_a_prior_that_the_data_reject()
    {
        Assert.Equal(
            [
                "The data reject b = Normal(3, 0.05), which leaves default and jeffreys.",
                "The estimates hardly depend on the prior",
            ],
            Compare(Paper, "default", "b = Normal(3, 0.05)", "jeffreys").Verdict.Take(2).Select(text => text.Split(": ")[0])
        );
        Assert.StartsWith("The estimates hardly", Compare(Paper, "b = 3", "default", "jeffreys").Verdict[1]);

        // Without a detection a flat prior has far less evidence, and yet nothing speaks against it.
        Dataset empty = DataFiles.Read(Repository.Case("no-detections"));
        Assert.StartsWith("The conclusions depend on the prior", Compare(empty, "default", "flat").Verdict[0]);
    }

    [Fact]
    public void A_comparison_warns_of_misfit_only_if_its_best_model_fails()
    {
        Dataset scattered = DataFiles.Read(Repository.Case("overdispersed"));
        Assert.Contains("misfit", DoubtsOf(Compare(scattered, "default", "jeffreys")));
        Assert.DoesNotContain("misfit", DoubtsOf(Compare(scattered, "default", "overdispersed")));
    }

    [Fact]
    public void Small_p_values_that_chance_explains_are_no_outliers()
    {
        Dataset pointings = DataFiles.Read(Repository.Case("pointings"));
        CheckResult check = Analysis.Check(pointings.With([.. pointings.Surveys.Take(1000)]), PriorFiles.Read(), Exact);
        Assert.Contains(check.Groups, group => group.PValue < 0.05);
        Assert.Matches("^No group's count is an outlier.* as chance allows among 1,000 groups", check.Findings[0]);
    }

    [Fact]
    public void No_sentence_moves_a_number_to_itself()
    {
        Assert.Equal("from 1.201 to 1.204", Prose.FromTo(1.2012, 1.2038));
        Assert.Equal("(1.2001, 1.2004)", new Interval(1.20012, 1.20038).Show());
    }

    private static Warning[] WarningsOf(Prior prior, Func<double, double> logLikelihood)
    {
        var settings = new FitSettings { Sampler = PosteriorMethod.Nuts, Draws = 1000 };
        return [.. PosteriorWarnings.Of(Engine.Fit([("x", prior)], p => logLikelihood(p[0]), settings).Posterior!)];
    }

    private static CompareResult Compare(Dataset data, params string[] priors) =>
        Analysis.Compare(
            data,
            [.. priors.Select(name => new Alternative(name, PriorFiles.Read(name)))],
            Exact with { Draws = 500 }
        );

    private static IEnumerable<string> DoubtsOf(AnalysisResult result) =>
        result.Warnings.Select(warning => warning.Code).Intersect(Doubts);
}
