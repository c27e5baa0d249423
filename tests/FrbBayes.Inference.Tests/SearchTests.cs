using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Samplers;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Tests;

public class SearchTests
{
    private const int Problems = 8;

    private static readonly PosteriorMethod[] Methods =
    [
        PosteriorMethod.Nuts,
        PosteriorMethod.Hmc,
        PosteriorMethod.Metropolis,
        PosteriorMethod.Automatic,
    ];

    // x is normal, and given x, y is normal with the width e^x: a funnel that no one step size suits.
    private static readonly Density Funnel = new(2, (p, gradient) =>
    {
        double precision = Math.Exp(-2 * p[0]);
        gradient[0] = p[1] * p[1] * precision - 1 - p[0];
        gradient[1] = -p[1] * precision;
        return -(p[0] * p[0] + p[1] * p[1] * precision) / 2 - p[0];
    });

    public static TheoryData<string> Kinds => ["islands", "spike", "dispute"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_sampler_gives_each_mode_its_weight(string kind) => Assert.All(Enumerable.Range(0, Problems), seed =>
        {
            HardPosterior hard = HardPosterior.Draw(kind, new RandomStream(seed));
            PosteriorReport report = new Posterior(hard.Problem, Settings(seed)).Report();
            Assert.Null(hard.Fault(report));
            Assert.True(report.Converged, report.Disagreement);
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Without_the_search_the_same_problems_fail(string kind)
    {
        int wrong = Enumerable
            .Range(0, Problems)
            .Count(seed =>
            {
                HardPosterior hard = HardPosterior.Draw(kind, new RandomStream(seed));
                FitSettings blind = Settings(seed) with { Search = SearchOptions.None };
                return hard.Fault(new Posterior(hard.Problem, blind).Report()) is not null;
            });
        Assert.InRange(wrong, 2, Problems);
    }

    [Theory]
    [InlineData(PosteriorMethod.Nuts)]
    [InlineData(PosteriorMethod.Exact)]
    public void The_independent_check_sees_a_mode_that_the_sampler_does_not(PosteriorMethod method)
    {
        var settings = new FitSettings { Sampler = method, Draws = 2000 };
        PosteriorReport blind = new Posterior(TwoPeaks(), settings with { Search = SearchOptions.None }).Report();
        Assert.True(blind.Parameters["x"].HasMixed);
        Assert.False(blind.Converged);
        Assert.Contains("near x = -", blind.Disagreement);

        PosteriorReport whole = new Posterior(TwoPeaks(), settings).Report();
        Assert.True(whole.Converged);
        Assert.Equal([4, -4], whole.Modes.Select(mode => Math.Round(mode.Medians["x"])));
        Assert.Equal(2.0 / 3, whole.Modes[0].Weight, 0.03);
    }

    // A narrow prior far from the data leaves one mode, with a few per cent of the mass in a long, flat tail.
    [Theory]
    [InlineData(PosteriorMethod.Nuts)]
    [InlineData(PosteriorMethod.Hmc)]
    [InlineData(PosteriorMethod.Metropolis)]
    public void A_flat_tail_gets_its_weight(PosteriorMethod method)
    {
        static double LogLikelihood(double x) => 60 * Math.Log(x) - 72 * x;
        static double LogPrior(double x) => -3 * Math.Log(1 + Math.Pow((x - 1.38) / 0.019, 2) / 5);
        static double MassBelow(double end) =>
            Enumerable.Range(1, (int)(end * 1e4)).Sum(i => Math.Exp(LogLikelihood(i / 1e4) + LogPrior(i / 1e4) + 50));
        Prior prior = Prior.StudentT(5, 1.38, 0.019).TruncatedTo(Interval.Positive);
        Assert.All(Enumerable.Range(1, 5), seed =>
        {
            ModelFit fit = Engine.Fit(
                [("x", prior)],
                p => LogLikelihood(p[0]),
                new FitSettings { Sampler = method, Seed = seed }
            );
            Assert.True(fit.Posterior!.Converged);
            Assert.Equal(0.025, MassBelow(fit.Posterior.Parameters["x"].Interval.Low) / MassBelow(5), 0.006);
        });
    }

    [Fact]
    public void A_profile_interval_shows_its_second_region()
    {
        // The lower peak is ln 2 down, which leaves it z² − 2 ln 2.
        ParameterEstimate x = new MaximumLikelihood(TwoPeaks()).Summarise(0.95).Parameters["x"];
        double[] ends = [.. x.ProfileRegions!.SelectMany(region => new[] { region.Low, region.High })];
        double lesser = 0.2 * Math.Sqrt(1.959964 * 1.959964 - 2 * Math.Log(2));
        Assert.Equal([-4 - lesser, -4 + lesser, 4 - 0.391993, 4 + 0.391993], ends, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(new Interval(ends[0], ends[3]), x.Profile);
    }

    [Theory]
    [InlineData("nuts")]
    [InlineData("hmc")]
    [InlineData("metropolis")]
    public void Jumps_by_a_badly_fitted_mixture_leave_the_target_unchanged(string name)
    {
        // Each chain starts from an exact draw and takes a few long steps, so any change in the moments is the moves' own.
        KernelFactory factory = name switch
        {
            "nuts" => (density, random) => new NutsKernel(density, random),
            "hmc" => (density, random) => new HmcKernel(density, random),
            _ => (density, random) => new MetropolisKernel(density, random),
        };
        var mixture = new Mixture([
            new Component(
                0.2,
                [-1, 0.5],
                Cholesky.Of(
                    new[,]
                    {
                        { 2.0, 0.5 },
                        { 0.5, 1 },
                    }
                )!
            ),
            new Component(
                0.8,
                [2, -1],
                Cholesky.Of(
                    new[,]
                    {
                        { 0.3, 0 },
                        { 0, 4 },
                    }
                )!
            ),
        ]);
        var random = new RandomStream(1);
        double[][] ends =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(_ =>
                {
                    double x = random.NextNormal();
                    double[] start = [x, Math.Exp(x) * random.NextNormal()];
                    var chain = new JumpingChain(Funnel, mixture, new JumpSchedule(Jumps: 2, Moves: 0.7), factory, start, random);
                    for (int step = 0; step < 10; step++)
                        chain.Step();
                    return chain.Position.ToArray();
                }),
        ];

        (Func<double[], double> Function, double Mean)[] moments =
        [
            (p => p[0], 0),
            (p => p[0] * p[0], 1),
            (p => p[1] * Math.Exp(-p[0]), 0),
            (p => p[1] * p[1] * Math.Exp(-2 * p[0]), 1),
        ];
        Assert.All(moments, moment =>
        {
            var found = Convergence.Of(Array.ConvertAll(ends, end => moment.Function(end)), chains: 1);
            Assert.Equal(moment.Mean, found.Mean, 4.5 * found.McseMean);
        });
    }

    [Fact]
    public void Threads_do_not_change_a_posterior_with_several_modes()
    {
        Problem problem = HardPosterior.Draw("dispute", new RandomStream(0)).Problem;
        double[] Run(int threads) => new Posterior(problem, Settings(0) with { Threads = threads }).Chains.Columns[0];
        Assert.Equal(Run(1), Run(3));
    }

    private static FitSettings Settings(int seed) =>
        new()
        {
            Sampler = Methods[seed % Methods.Length],
            Seed = seed,
            Draws = 2000,
            Threads = 1,
        };

    private static Problem TwoPeaks()
    {
        var likelihood = new Density(1, (x, gradient) =>
        {
            double z = (x[0] - Math.CopySign(4, x[0])) / 0.2;
            gradient[0] = -z / 0.2;
            return -z * z / 2 - (x[0] < 0 ? Math.Log(2) : 0);
        });
        return new Problem([new Parameter("x", "") { Starts = [3, -3] }], [Prior.Uniform(-10, 10)], likelihood);
    }
}
