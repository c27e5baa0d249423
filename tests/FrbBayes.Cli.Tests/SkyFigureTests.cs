using FrbBayes.Files;
using FrbBayes.Inference.Fitting;

namespace FrbBayes.Cli.Tests;

/// <summary>The sky's figures, through their CSV files, against formulas that are written out here.</summary>
public class SkyFigureTests
{
    private static readonly Dataset Paper = DataFiles.Read("lawrence2017");
    private static readonly AnalysisSettings NoPosterior = new() { Sampler = PosteriorMethod.None, Seed = 1 };

    [Fact]
    public void The_papers_curves_and_points_follow_from_a_power_law_in_gaussian_beams()
    {
        FitResult fit = Analysis.Fit(Paper, PriorFiles.Read(), NoPosterior);
        var numbers = new FigureNumbers(fit);
        double a = fit.Mle.Parameters["a"].Estimate!.Value;
        double b = fit.Mle.Parameters["b"].Estimate!.Value;
        Assert.All(numbers.Of("rate", "maximum likelihood"), row => Close.Relative(a * Math.Pow(row.X, -b), row.Y, 1e-8));

        // A Gaussian beam's effective area is its half-power area over b ln 2.
        double ExpectedAbove(Survey survey, double flux) =>
            a * Math.Pow(Math.Max(flux, survey.Threshold), -b) * HalfPowerSkyDays(survey) / (b * Math.Log(2));
        FigureRow[] alone = [.. numbers.Of("surveys", "survey alone"), .. numbers.Of("surveys", "upper limit")];
        Assert.All(Paper.Surveys, survey =>
        {
            double bursts = survey.BurstCount > 0 ? survey.BurstCount : -Math.Log(0.05);
            Close.Relative(a * bursts / ExpectedAbove(survey, 0), alone.Single(row => row.Label == survey.Name).X, 1e-6);
        });

        // Garwood's interval for ten bursts.
        FigureRow champion = alone.Single(row => row.Label == "Champion 2016");
        Close.Relative(0.4795389, champion.Xs.Low / champion.X, 1e-6);
        Close.Relative(1.8390356, champion.Xs.High / champion.X, 1e-6);

        double Above(double flux) => Paper.Surveys.Sum(survey => ExpectedAbove(survey, flux));
        Assert.All(numbers.Of("survival", "maximum likelihood"), row => Close.Relative(Above(row.X) / Above(0), row.Y, 1e-6));
        FigureRow brightest = numbers.Of("survival", "bursts")[0];
        Assert.Equal(("Lorimer 2007", 30), (brightest.Label, brightest.X));
        Assert.Equal(0.5 / 15, brightest.Y, 1e-9);
    }

    [Fact]
    public void Pools_hold_every_survey_once_and_stand_apart()
    {
        var numbers = new FigureNumbers(Analysis.Fit(Paper, PriorFiles.Read(), NoPosterior));
        foreach (string figure in (string[])["rate", "rate-half-power"])
        {
            FigureRow[] pools = [.. numbers.Of(figure, "surveys"), .. numbers.Of(figure, "upper limit")];
            Array.Sort(pools, (one, other) => one.X.CompareTo(other.X));
            Assert.All(Paper.Surveys, survey => Assert.Single(pools, pool => pool.Label.Contains(survey.Name)));
            Assert.All(pools.Zip(pools.Skip(1)), pair => Assert.True(pair.Second.X > 1.3 * pair.First.X));
        }

        FigureRow allenArray = numbers.Of("rate-half-power", "upper limit")[^1];
        Assert.Equal(2 * 59, allenArray.X, 1e-6);
        Close.Relative(-Math.Log(0.05) / HalfPowerSkyDays(Paper.Surveys[3]), allenArray.Y, 1e-6);
    }

    [Theory]
    [InlineData("pointings")]
    [InlineData("beams")]
    public void A_good_fit_passes_through_the_points(string data)
    {
        Dataset simulated = DataFiles.Read(Repository.Case(data));
        FitResult fit = Analysis.Fit(simulated, PriorFiles.Read(), NoPosterior with { Level = 0.999 });
        var numbers = new FigureNumbers(fit);
        double Fitted(double flux) =>
            fit.Mle.Parameters["a"].Estimate!.Value * Math.Pow(flux, -fit.Mle.Parameters["b"].Estimate!.Value);
        Assert.All(numbers.Of("rate", "surveys"), point => Assert.InRange(Fitted(point.X), point.Ys.Low, point.Ys.High));
    }

    [Fact]
    public void At_half_power_the_points_of_a_good_fit_lie_above_its_line()
    {
        FitResult fit = Analysis.Fit(DataFiles.Read(Repository.Case("pointings")), PriorFiles.Read(), NoPosterior);
        double a = fit.Mle.Parameters["a"].Estimate!.Value;
        double b = fit.Mle.Parameters["b"].Estimate!.Value;

        // A pool's thresholds differ by up to a fifth from its own, which moves its mean by a few percent.
        double excess = Math.Pow(2, b) / (b * Math.Log(2));
        Assert.All(new FigureNumbers(fit).Of("rate-half-power", "expected"), point =>
            Close.Relative(excess * a * Math.Pow(point.X, -b), point.Y, 0.05)
        );
    }

    [Fact]
    public void Without_a_maximum_the_rate_follows_the_posterior_and_its_band_holds_the_draws()
    {
        FitResult fit = Analysis.Fit(Paper, PriorFiles.Read("broken"), new AnalysisSettings { Draws = 1000, Seed = 1 });
        Assert.False(fit.Maximum.IsComplete);
        var numbers = new FigureNumbers(fit);
        double[] Draws(string name) => fit.Posterior!.Draws(name).ToArray();
        (double[] a, double[] b, double[] bright, double[] bend) = (Draws("a"), Draws("b"), Draws("b_bright"), Draws("s_break"));
        double Law(int i, double s) => Math.Pow(s, -b[i]) * Math.Pow(1 + Math.Pow(s / bend[i], 2), (b[i] - bright[i]) / 2);
        double ShareBelow(double rate, double s) =>
            a.Where((ai, i) => ai * Law(i, s) / Law(i, 1) < rate).Count() / (double)a.Length;

        // Draws repeat, so a quantile may be off by a few of the 4,000.
        Assert.All(numbers.Of("rate", "posterior median"), row => Assert.Equal(0.5, ShareBelow(row.Y, row.X), 0.003));
        Assert.All(numbers.Of("rate", "posterior, 95%"), row =>
        {
            Assert.Equal(0.025, ShareBelow(row.Ys.Low, row.X), 0.003);
            Assert.Equal(0.975, ShareBelow(row.Ys.High, row.X), 0.003);
        });
    }

    [Fact]
    public void Saturated_bursts_do_not_pull_the_points_below_a_good_fit()
    {
        // Fluxes at the quantiles of a power law of index 1. The first survey cannot measure above 2.
        const int Each = 200;
        double[] fluxes = [.. Enumerable.Range(0, Each).Select(i => Each / (i + 0.5))];
        var whole = new Survey("Whole", TimeHours: 100, Threshold: 1, Beam.TopHat(1))
        {
            Bursts = [.. fluxes.Select(flux => new Burst(flux))],
        };
        Burst[] clipped = [.. fluxes.Select(flux => new Burst(Math.Min(flux, 2)) { IsLowerLimit = flux > 2 })];
        var data = new Dataset([whole with { Name = "Saturated", Bursts = clipped }, whole]);
        var numbers = new FigureNumbers(Analysis.Fit(data, PriorFiles.Read("b = 1"), NoPosterior));

        // To within one rank, and the interpolation of the limits' count.
        Assert.All(numbers.Of("survival", "bursts"), row => Assert.Equal(1 / row.X, row.Y, 0.5 / Each + 0.01 / row.X));
    }

    [Fact]
    public void A_lone_surveys_limit_is_the_one_that_the_answer_quotes()
    {
        var data = new Dataset([new Survey("Silent", TimeHours: 500, Threshold: 1, Beam.Airy(20))]);
        FitResult fit = Analysis.Fit(data, PriorFiles.Read(), NoPosterior);
        Close.Relative(fit.UpperLimit!.Poisson, new FigureNumbers(fit).Of("rate", "upper limit").Single().Y, 1e-8);
    }

    [Fact]
    public void The_corner_has_the_quantiles_of_quadrature_and_quotes_them()
    {
        var settings = new AnalysisSettings { Sampler = PosteriorMethod.Exact, Seed = 1 };
        FitResult fit = Analysis.Fit(Paper, PriorFiles.Read("overdispersed", "b = Normal(1.5, 0.3)"), settings);
        var numbers = new FigureNumbers(fit);
        foreach (Parameter parameter in fit.Model.Parameters.Free)
        {
            // The trapezoid rule, up to each end of the interval. The grid leaves out up to a thousandth in each tail.
            FigureRow[] curve = numbers.Of("corner", "posterior", parameter.Name);
            double Below(double value) =>
                curve.Zip(curve.Skip(1), (left, right) =>
                    Math.Max(parameter.Working(Math.Min(right.X, value)) - parameter.Working(left.X), 0) * (left.Y + right.Y) / 2
                ).Sum();
            FigureRow quoted = numbers.Of("corner", "quoted", parameter.Name).Single();
            Close.Relative(fit.Posterior!.Parameters[parameter.Name].Median, quoted.X, 1e-9);
            Assert.InRange(Below(quoted.Xs.Low), 0.023, 0.027);
            Assert.InRange(Below(quoted.Xs.High), 0.973, 0.977);
        }
    }

    [Fact]
    public void A_plan_at_known_values_has_an_exponential_wait()
    {
        Dataset planned = DataFiles.ReadPlanned(Repository.Case("lawrence2017/planned.csv"), FluxUnit.Jy);
        PlanResult plan = Analysis.Plan(Paper, PriorFiles.Read("a = 600", "b = 1"), planned, new AnalysisSettings { Seed = 1 });
        var numbers = new FigureNumbers(plan);
        foreach (Survey survey in planned.Surveys)
        {
            double perHour = 600 / survey.Threshold * HalfPowerSkyDays(survey) / Math.Log(2) / survey.TimeHours!.Value;
            Assert.All(numbers.Of("plan", survey.Name), row => Assert.Equal(100 * (1 - Math.Exp(-perHour * row.X)), row.Y, 1e-3));
        }
    }

    private static double HalfPowerSkyDays(Survey survey)
    {
        double radiusDeg = ((RadialBeam)survey.Beam).FwhmArcmin!.Value / 120;
        return survey.TimeHours!.Value / 24 * survey.Beams * Math.PI * radiusDeg * radiusDeg / 41252.961;
    }
}
