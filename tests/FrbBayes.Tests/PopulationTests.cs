using System.Globalization;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using MathNet.Numerics.Distributions;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

/// <summary>The population's model on bursts that were set off one by one.</summary>
public class PopulationTests
{
    private static readonly Dictionary<string, double> Truth = new(DirectPopulation.Assumed)
    {
        ["volume_rate"] = 3e4,
        ["gamma"] = -1.1,
        ["log_e_max"] = 41.6,
        ["evolution"] = 1,
        ["host_mean"] = 2.1,
        ["host_sd"] = 0.5,
        ["h0"] = 72,
    };

    private static readonly Survey Wide = new("wide", 2.5e5, 4, Beam.Gaussian(120, 120))
    {
        FrequencyMhz = 900,
        SampleMs = 1.2,
        ChannelMhz = 1,
        DmMilkyWay = 40,
        MaxDm = 1200,
        Kind = SurveyKind.Interferometer,
    };

    private static readonly Survey Deep = new("deep", 8e4, 0.3, Beam.Gaussian(30, 30)) { FrequencyMhz = 1400, DmMilkyWay = 90 };

    private static readonly Dataset Simulated = Observe(hostedShare: 0.3);

    [Fact]
    public void Bursts_simulated_one_by_one_give_back_their_truth()
    {
        PriorSet priors = PriorFiles.Read("population", "hubble");
        var fit = new MaximumLikelihood(Analysis.StudyOf(Simulated, priors, MleOnly).ModelOf(priors.Choice).Problem);
        FitResult atTruth = Analysis.Fit(Simulated, AtTruth(), MleOnly);
        Assert.InRange(Simulated.Size.Bursts, 600, 1000);
        Assert.InRange(2 * (fit.LogLikelihood - atTruth.Mle.LogLikelihood), 0, ChiSquared.InvCDF(7, 0.999));
        Assert.All(fit.Problem.Free, p =>
            Assert.Equal(p.Working(Truth[p.Name]), fit.Theta[p.Index], 4 * fit.StandardError(p)!.Value)
        );
        Assert.InRange(fit.StandardError(fit.Problem["h0"])!.Value, 0, 4);
        Assert.DoesNotContain(atTruth.Warnings, warning => warning.Kind == WarningKind.Doubt);
    }

    [Fact]
    public void Hidden_redshifts_fall_where_their_estimates_say()
    {
        Survey[] hosted =
            [.. Simulated.Surveys.Select(own => own with { Bursts = [.. own.Bursts.Where(b => b.Redshift is not null)] })];
        Burst Hidden(Burst burst) => burst with { Redshift = null };
        var hidden = new Dataset(hosted.Select(own => own with { Bursts = [.. own.Bursts.Select(Hidden)] }), FluxUnit.JyMs);
        FitResult fit = Analysis.Fit(Simulated, AtTruth(), Exact with { Level = 0.8 });
        (BurstRedshift Estimate, double Z)[] pairs =
            [.. Analysis.Redshifts(fit, hidden).Redshifts.Zip(hosted.SelectMany(own => own.Bursts, (_, b) => b.Redshift!.Value))];
        void AssertShare(double share, Func<BurstRedshift, double> end) =>
            Assert.Equal(
                share,
                pairs.Average(pair => pair.Z < end(pair.Estimate) ? 1.0 : 0),
                4 * Math.Sqrt(share * (1 - share) / pairs.Length)
            );
        AssertShare(0.1, estimate => estimate.Interval!.Value.Low);
        AssertShare(0.5, estimate => estimate.Median!.Value);
        AssertShare(0.9, estimate => estimate.Interval!.Value.High);
    }

    [Fact]
    public void A_plan_and_a_simulation_see_what_brute_force_sees()
    {
        Survey seen = Simulated.Surveys[0];
        var forecast = Analysis.Plan(Simulated, AtTruth(), [Wide], Exact).Surveys[0].Posterior!;
        Assert.Equal(seen.BurstCount, forecast.ExpectedBursts, 4 * Math.Sqrt(seen.BurstCount));
        AssertMedian(seen.Bursts.Select(burst => burst.Redshift), forecast.Redshift!.Median);
        AssertMedian(seen.Bursts.Select(burst => burst.Dm), forecast.Dm!.Median);

        Survey ours = Analysis.Simulate(Simulated, AtTruth(), Exact).Observations.Surveys()[0];
        Func<Burst, double?>[] columns = [burst => burst.Dm, burst => burst.Flux, burst => burst.Redshift, burst => burst.Gain];
        Assert.All(columns, column =>
        {
            double[] first = [.. seen.Bursts.Select(column).OfType<double>()];
            double[] second = [.. ours.Bursts.Select(column).OfType<double>()];
            double gap = first.Max(x => Math.Abs(first.Average(y => y <= x ? 1.0 : 0) - second.Average(y => y <= x ? 1.0 : 0)));

            // Two samples of one law pass this once in a thousand (Smirnov).
            Assert.InRange(gap, 0, 1.95 * Math.Sqrt(1.0 / first.Length + 1.0 / second.Length));
        });
    }

    [Theory]
    [InlineData("host_mean", 2.6, "The DMs do not follow")]
    [InlineData("h0", 50, "The redshifts do not suit")]
    public void A_wrong_model_is_called_a_misfit(string parameter, double value, string verdict)
    {
        FitResult fit = Analysis.Fit(Simulated, AtTruth().With(parameter, Prior.Fixed(value)), MleOnly);
        Assert.Contains(verdict, Assert.Single(fit.Warnings, warning => warning.Code == "misfit").Message);
    }

    [Fact]
    public void Missing_distant_hosts_are_warned_of_and_the_advice_cures_it()
    {
        Survey all = Observe(hostedShare: 1).Surveys[0];
        Survey biased = all with { Bursts = [.. all.Bursts.Select(b => b.Redshift < 0.4 ? b : b with { Redshift = null })] };
        Warning? Warned(Survey survey) =>
            Analysis.Fit(new Dataset([survey], FluxUnit.JyMs), AtTruth(), MleOnly)
                .Warnings.SingleOrDefault(warning => warning.Code == "missing-hosts");
        string advice = Warned(biased)!.Message;
        Assert.Contains("max_redshift_dm", advice);
        double cut = double.Parse(advice.Split("at most ")[1].Split(' ')[0], CultureInfo.InvariantCulture);
        Assert.Null(Warned(biased with { MaxRedshiftDm = cut }));
        Assert.Null(Warned(Simulated.Surveys[0]));
    }

    [Fact]
    public void A_burst_within_the_galaxy_is_refused_by_name_and_its_cure_works()
    {
        var data = new Dataset([Wide with { Bursts = [new(9) { Name = "FRB X", Dm = 70 }, new(5) { Dm = 500 }] }], FluxUnit.JyMs);
        string refusal = Assert.Throws<InputException>(() => Analysis.Fit(data, AtTruth(), MleOnly)).Message;
        Assert.Contains("FRB X", refusal);
        Assert.Contains("--prior dm_halo=15", refusal);
        Assert.True(double.IsFinite(Analysis.Fit(data, AtTruth().With("dm_halo", Prior.Fixed(15)), MleOnly).Mle.LogLikelihood));
    }

    [Theory]
    [InlineData("broken", "b_bright")]
    [InlineData("latitude", "latitude_gradient")]
    [InlineData("clustered", "shape")]
    public void A_term_of_another_model_is_refused_by_name(string prior, string named) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => Fit(Simulated, "population", prior)).Message);

    private static void AssertMedian(IEnumerable<double?> values, double median)
    {
        double[] known = [.. values.OfType<double>()];
        Assert.Equal(0.5, known.Average(value => value < median ? 1.0 : 0), 2 / Math.Sqrt(known.Length));
    }

    private static PriorSet AtTruth() =>
        Truth.Aggregate(PriorFiles.Read("population"), (priors, own) => priors.With(own.Key, Prior.Fixed(own.Value)));

    private static Dataset Observe(double hostedShare)
    {
        var universe = new BruteForceUniverse(Truth, new RandomStream(1));
        return new Dataset([universe.Observe(Wide, hostedShare), universe.Observe(Deep, hostedShare / 3)], FluxUnit.JyMs);
    }
}
