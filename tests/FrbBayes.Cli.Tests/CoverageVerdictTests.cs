using FrbBayes.Reporting.Pages;

namespace FrbBayes.Cli.Tests;

public class CoverageVerdictTests
{
    [Fact]
    public void A_missing_interval_counts_against_its_method()
    {
        var scatter = new ParameterCalibration
        {
            Intervals = new()
            {
                Profile = new() { Coverage = 0.99 },
                Bootstrap = new() { Coverage = 86.0 / 90, Missing = 210 },
            },
        };
        Assert.Equal(
            "For scatter, the profile interval comes closest, at 99.0%; bootstrap falls short. "
                + "Missing intervals count as misses: of 300, 210 for bootstrap.",
            CoverageVerdict.Of("scatter", scatter, fitted: 300, tried: 300, level: 0.95)
        );
    }

    [Fact]
    public void A_replicate_that_could_not_be_fitted_counts_against_every_method() =>
        Assert.StartsWith(
            "For b, the Wald interval comes closest, at 47.5%; all fall short.",
            CoverageVerdict.Of("b", new() { Intervals = new() { Wald = new() { Coverage = 0.95 } } }, 100, 200, 0.95)
        );

    [Fact]
    public void Every_prior_gets_its_verdicts()
    {
        string[] words = Tool.Words("calibrate lawrence2017 default overdispersed --replicates 20 --seed 1");
        string page = Tool.RunIn(AppContext.BaseDirectory, words).Succeeded().Output;
        Assert.Contains("For a with default,", page);
        Assert.Contains("For scatter with overdispersed,", page);
    }
}
