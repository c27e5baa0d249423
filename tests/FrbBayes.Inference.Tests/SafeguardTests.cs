using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Search;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Inference.Tests;

/// <summary>Each safeguard is tripped by the fault that it guards against, and is quiet without that fault.</summary>
public class SafeguardTests
{
    private static readonly FitSettings Nuts = new() { Sampler = PosteriorMethod.Nuts, Draws = 2000, Seed = 1 };

    [Theory]
    [InlineData(1, "quadrature puts")]
    [InlineData(4, "importance sampling puts")]
    public void Draws_that_lack_a_tail_are_caught(int dimension, string witness)
    {
        Problem problem = Box(dimension, -10, 10, p => -p.Sum(x => x * x) / 2);
        Assert.True(new Posterior(problem, Nuts).Report().Converged);

        // As if the sampler had never crossed into the lowest sixth.
        var posterior = new Posterior(problem, Nuts);
        double[] column = posterior.Chains.Columns[0];
        double edge = new SortedDraws([.. column]).Quantile(1.0 / 6);
        for (int i = 0; i < column.Length; i++)
            column[i] = edge + Math.Abs(column[i] - edge);
        PosteriorReport report = posterior.Report();
        Assert.False(report.Converged);
        Assert.StartsWith(witness, report.Disagreement);
    }

    [Theory]
    [InlineData(0.4, false)]
    [InlineData(8, true)]
    public void Nan_is_reported_only_where_it_cuts_the_posterior(double edge, bool isHarmless)
    {
        Problem problem = Box(2, -10, 10, p => p[0] > edge ? double.NaN : -(p[0] * p[0] + p[1] * p[1]) / 2);
        PosteriorReport report = new Posterior(problem, Nuts).Report();
        Assert.Equal(isHarmless, report.Converged);
        Assert.Equal(isHarmless, report.Disagreement?.Contains("not a number") != true);
    }

    [Fact]
    public void A_search_that_stops_early_says_how_many_modes_it_has_not_seen()
    {
        var brief = new SearchOptions { FewestClimbs = 64, MostClimbs = 64, Tempering = null };
        PosteriorReport report = new Posterior(Comb(100), new FitSettings { Draws = 500, Search = brief }).Report();
        Assert.False(report.Converged);
        Assert.Contains("still unseen", report.Disagreement);
    }

    [Fact]
    public void Two_dozen_equal_modes_are_all_found_and_weighed()
    {
        ModelFit fit = Engine.Fit(Comb(24), new FitSettings { Seed = 1 });
        Assert.True(fit.Posterior!.Converged);
        Assert.Equal(24, fit.Posterior.Modes.Count);
        Assert.All(fit.Posterior.Modes, mode => Assert.Equal(1.0 / 24, mode.Weight, 0.007));
        Assert.Equal(Math.Log(SpecialFunctions.BesselI0(30)), fit.Posterior.Evidence!.Value, 1e-3);
        Assert.Equal(24, fit.Mle.Parameters["x0"].ProfileRegions!.Count);
    }

    [Fact]
    public void A_model_can_show_the_engine_a_peak_that_no_search_would_find()
    {
        const double Width = 1e-7;
        static double LogLikelihood(double[] p) => Math.Log(Normal.PDF(0, 1, p[0]) + 3 * Normal.PDF(7.123, Width, p[0]));
        static double LogEvidence(params double[][] starts)
        {
            var likelihood = new Density(1, (p, gradient) =>
            {
                double broad = Normal.PDF(0, 1, p[0]);
                double narrow = 3 * Normal.PDF(7.123, Width, p[0]);
                gradient[0] = -(broad * p[0] + narrow * (p[0] - 7.123) / (Width * Width)) / (broad + narrow);
                return LogLikelihood([p[0]]);
            });
            var problem = new Problem([new Parameter("x", "")], [Prior.Uniform(-10, 10)], likelihood) { Starts = starts };
            return new Posterior(problem, new FitSettings()).Evidence!.Value;
        }

        Assert.Equal(Math.Log(1.0 / 20), LogEvidence(), 1e-3);
        Assert.Equal(Math.Log(4.0 / 20), LogEvidence([7.123 + Width]), 1e-3);
    }

    [Fact]
    public void A_peak_across_the_cut_of_a_circle_is_one_peak()
    {
        var phase = new Parameter("phase", "") { Domain = new(0, 1), IsCircular = true };
        var problem = new Problem([phase], [Prior.Uniform(0, 1)], p => 100 * Math.Cos(2 * Math.PI * (p[0] - 0.005)));
        ModelFit fit = Engine.Fit(problem, Nuts);
        double sigma = 1 / (20 * Math.PI);
        Assert.Empty(fit.Posterior!.Modes);
        Assert.Equal(2 * 1.96 * sigma, fit.Posterior.Parameters["phase"].Interval.Width, 0.2 * sigma);
        Assert.Equal(2 * 1.96 * sigma, fit.Mle.Parameters["phase"].Profile!.Value.Width, 0.02 * sigma);
        Assert.Equal(0, Math.IEEERemainder(fit.Posterior.Parameters["phase"].Median - 0.005, 1), 0.1 * sigma);
    }

    [Fact]
    public void A_likelihood_from_a_table_has_the_error_of_the_curve_that_it_stands_for()
    {
        static double Interpolated(double x)
        {
            double below = 0.1 * Math.Floor(x / 0.1);
            return double.Lerp(-below * below / 2, -(below + 0.1) * (below + 0.1) / 2, (x - below) / 0.1);
        }

        ModelFit fit = Engine.Fit(Box(1, -10, 10, p => Interpolated(p[0])), new FitSettings { Sampler = PosteriorMethod.None });
        Assert.Equal(1, fit.Mle.Parameters["x0"].Se!.Value, 0.05);
    }

    [Fact]
    public void A_centred_hierarchy_does_not_stick_in_its_funnel()
    {
        double[] seen = [-9, -4, -1, 2, 5, 11];
        (string, Prior)[] priors =
            [
                ("mu", Prior.Normal(0, 10)),
                ("tau", Prior.Uniform(0, 30)),
                .. seen.Select((_, j) => ($"theta{j}", Prior.Uniform(-50, 50))),
            ];
        ModelFit fit = Engine.Fit(
            priors,
            p => p[1] > 0
                ? seen.Select((y, j) => Normal.PDFLn(p[0], p[1], p[2 + j]) + Normal.PDFLn(p[2 + j], 1, y)).Sum()
                : double.NaN,
            Nuts
        );

        // With μ and each θ integrated out, the data are normal with the covariance (1 + τ²) I + 100.
        double LogMarginal(double tau)
        {
            double own = 1 + tau * tau;
            double shared = own + 100 * seen.Length;
            double squares = (seen.Sum(y => y * y) - 100 * Math.Pow(seen.Sum(), 2) / shared) / own;
            return -((seen.Length - 1) * Math.Log(own) + Math.Log(shared) + squares) / 2;
        }

        double MassBelow(double end) => Integrate.GaussLegendre(tau => Math.Exp(LogMarginal(tau)), 0, end, 200);
        Assert.Equal(0.5, MassBelow(fit.Posterior!.Parameters["tau"].Median) / MassBelow(30), 0.04);
        Assert.True(fit.Posterior.Converged, fit.Posterior.Disagreement);
    }

    [Theory]
    [InlineData(6, 2)]
    [InlineData(2, 0)]
    public void Only_a_deep_trough_parts_modes(double apart, int modes)
    {
        Problem problem = Box(1, -20, 20, p => Math.Log(Normal.PDF(0, 1, p[0]) + Normal.PDF(apart, 1, p[0])));
        Assert.Equal(modes, new Posterior(problem, Nuts).Report().Modes.Count);
    }

    [Fact]
    public void Threads_do_not_change_a_fit_without_gradients()
    {
        static Problem Curved() =>
            Box(4, -10, 10, p => -(p[0] * p[0] + Math.Pow(p[1] - p[0] * p[0] / 4, 2) + p[2] * p[2] + p[3] * p[3]) / 2);
        double[] Run(int threads)
        {
            ModelFit fit = Engine.Fit(Curved(), Nuts with { Threads = threads, Draws = 500 });
            return [fit.Mle.LogLikelihood, fit.Posterior!.Evidence!.Value, .. fit.Posterior.Source.Chains.Columns[1]];
        }

        Assert.Equal(Run(1), Run(3));
    }

    private static Problem Box(int dimension, double low, double high, Func<double[], double> logLikelihood) =>
        new(
            [.. Enumerable.Range(0, dimension).Select(i => new Parameter($"x{i}", "") { Domain = new(low, high) })],
            [.. Enumerable.Repeat(Prior.Uniform(low, high), dimension)],
            logLikelihood
        );

    // Equal peaks at 0.5, 1.5, and so on.
    private static Problem Comb(int peaks) => Box(1, 0, peaks, p => -30 * Math.Cos(2 * Math.PI * p[0]));
}
