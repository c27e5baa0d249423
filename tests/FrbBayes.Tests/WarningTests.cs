using FrbBayes.Files;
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
    public void No_sentence_moves_a_number_to_itself()
    {
        Assert.Equal("from 1.201 to 1.204", Prose.FromTo(1.2012, 1.2038));
        Assert.Equal("(1.2001, 1.2004)", new Interval(1.20012, 1.20038).Show());
    }

    private static IEnumerable<string> DoubtsOf(AnalysisResult result) =>
        result.Warnings.Select(warning => warning.Code).Intersect(Doubts);
}
