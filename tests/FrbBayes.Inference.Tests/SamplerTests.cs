using FrbBayes.Inference.Samplers;

namespace FrbBayes.Inference.Tests;

public class SamplerTests
{
    private static readonly Expectation[] Schools =
    [
        new("mu", x => Density.EightSchools.Constrain(x)[0], 4.397, 0.0005),
        new("tau", x => Density.EightSchools.Constrain(x)[1], 3.598, 0.0005),
    ];

    public static TheoryData<string> Samplers => SamplerHarness.MarkovSamplers;

    [Theory]
    [MemberData(nameof(Samplers))]
    public void Finds_the_moments_of_a_correlated_normal_in_20_dimensions(string name) =>
        Assert.Empty(SamplerHarness.Faults(SamplerHarness.Named(name), Density.Correlated(20), Moments(20)));

    [Theory]
    [MemberData(nameof(Samplers))]
    public void Finds_the_means_of_eight_schools(string name) =>
        Assert.Empty(SamplerHarness.Faults(SamplerHarness.Named(name), Density.EightSchools, Schools));

    [Fact]
    public void Exact_draws_have_the_moments_of_a_correlated_normal() =>
        Assert.Empty(SamplerHarness.Faults(Sampler.Exact, Density.Correlated(3), Moments(3)));

    [Fact]
    public void The_harness_fails_a_sampler_that_is_slightly_wrong()
    {
        Assert.NotEmpty(SamplerHarness.Faults(new Tempered(), Density.Correlated(20), Moments(20)));
        Assert.NotEmpty(SamplerHarness.Faults(new Tempered(), Density.EightSchools, Schools));
    }

    [Theory]
    [MemberData(nameof(Samplers))]
    public void A_nan_density_is_a_rejected_and_counted_step(string name)
    {
        var holed = new Density(1, (x, gradient) => x[0] > 1 ? double.NaN : (gradient[0] = -x[0]) * x[0] / 2);
        Chains chains = SamplerHarness.Named(name).Sample(holed, new SamplerSettings { Seed = 1, Draws = 2000 });
        Assert.InRange(chains.NanSteps, 1, chains.Total - 1);
        Assert.All(chains.Columns[0], x => Assert.True(x <= 1));
    }

    [Fact]
    public void Divergences_are_counted_at_a_cliff()
    {
        var cliff = new Density(1, (x, gradient) => (gradient[0] = -x[0]) * x[0] / 2 - (x[0] > 1 ? 1e4 : 0));
        Assert.True(
            Sampler
                .Nuts.Sample(
                    cliff,
                    new SamplerSettings
                    {
                        Seed = 1,
                        Draws = 500,
                        TargetAcceptance = 0.7,
                    }
                )
                .Divergences > 0
        );
    }

    [Fact]
    public void A_density_that_is_nowhere_finite_is_refused() =>
        Assert.Throws<InferenceException>(() => Sampler.Nuts.Sample(new Density(2, (_, _) => double.NaN), new SamplerSettings()));

    [Theory]
    [MemberData(nameof(Samplers))]
    public void Threads_do_not_change_the_draws_and_chains_differ(string name)
    {
        double[] Run(int threads) =>
            SamplerHarness
                .Named(name)
                .Sample(
                    Density.EightSchools,
                    new SamplerSettings
                    {
                        Seed = 5,
                        Draws = 200,
                        Threads = threads,
                    }
                )
                .Columns[1];
        double[] draws = Run(1);
        Assert.Equal(draws, Run(2));
        Assert.Empty(draws[..200].Intersect(draws[200..]));
    }

    [Fact]
    public void Leapfrog_is_reversible_and_of_second_order()
    {
        var trajectory = new Trajectory(Density.EightSchools, reach: 64);
        double EnergyError(int steps)
        {
            trajectory.Restart([.. Enumerable.Repeat(0.3, 10)], Cholesky.Of(Square.Of(10, (i, j) => i == j ? 1 : 0.3))!);
            double initial = trajectory.Kick(new RandomStream(1));
            return Enumerable.Range(0, steps).Select(state => trajectory.Leapfrog(state, 1, 1.0 / steps)).ToArray()[^1] - initial;
        }

        Assert.Equal(4, EnergyError(32) / EnergyError(64), 0.05);
        for (int state = 64; state > 0; state--)
            trajectory.Leapfrog(state, -1, 1.0 / 64);
        Assert.All(trajectory.Position(0).ToArray(), x => Assert.Equal(0.3, x, 1e-12));
    }

    [Fact]
    public void Warmup_learns_a_metric_that_it_was_not_given()
    {
        var kernel = new NutsKernel(Density.Correlated(4), new RandomStream(1));
        kernel.Restart([0, 1, 2, 3], Cholesky.Identity(4));
        double[,] covariance = Warmup.Run(kernel, Cholesky.Identity(4), 1000, 0.85).Product();
        Assert.All(Enumerable.Range(0, 4), i => Close.Relative(Density.Scale(i), Math.Sqrt(covariance[i, i]), 0.05));
    }

    [Fact]
    public void Steps_allocate_nothing()
    {
        var random = new RandomStream(1);
        IKernel[] kernels =
        [
            new NutsKernel(Density.EightSchools, random),
            new HmcKernel(Density.EightSchools, random),
            new MetropolisKernel(Density.EightSchools, random),
        ];
        foreach (IKernel kernel in kernels)
        {
            kernel.Restart(new double[10], Cholesky.Identity(10));
            Warmup.Run(kernel, Cholesky.Identity(10), 200, 0.8);
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int step = 0; step < 1000; step++)
                kernel.Step();
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    private static IEnumerable<Expectation> Moments(int dimension)
    {
        static double Z(double[] x, int i) => (x[i] - i) / Density.Scale(i);
        return Enumerable
            .Range(0, dimension)
            .Where(i => i % 3 == 0 || i == dimension - 1)
            .SelectMany(i =>
                new Expectation[]
                {
                    new($"mean {i}", x => Z(x, i), 0),
                    new($"variance {i}", x => Z(x, i) * Z(x, i), 1),
                    new($"covariance {i}", x => Z(x, i) * Z(x, 1), Math.Pow(0.9, Math.Abs(i - 1))),
                }
            );
    }

    /// <summary>Samples the density to the power 0.9, which is 5% too wide.</summary>
    private sealed class Tempered : ISampler
    {
        public string Name => "tempered";

        public Chains Sample(ILogDensity density, SamplerSettings settings) =>
            Sampler.Nuts.Sample(new Density(density.Dimension, (x, gradient) =>
                {
                    double value = density.Evaluate(x, gradient);
                    foreach (ref double slope in gradient)
                        slope *= 0.9;
                    return 0.9 * value;
                }), settings);
    }
}
