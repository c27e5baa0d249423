using FrbBayes.Reporting.Charts;
using FrbBayes.Reporting.Densities;
using FrbBayes.Reporting.Figures;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Cli.Tests;

/// <summary>The numbers behind the figures, against shapes whose answers are known and against fresh simulations.</summary>
public class DensityTests
{
    private const int Draws = 20_000;
    private static readonly Interval Unbounded = new(double.NegativeInfinity, double.PositiveInfinity);
    private readonly Random random = new(1);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Exact_contours_of_a_narrow_normal_are_its_ellipses(int parameters)
    {
        const double Correlation = 0.95;
        double across = Math.Sqrt(1 - Correlation * Correlation);
        double[] xs = Many(Gauss);
        double[] ys = Array.ConvertAll(xs, x => Correlation * x + across * Gauss());
        double[] zs = Array.ConvertAll(xs, x => 0.5 * x + 0.5 * Gauss());
        double Radius(double x, double y) => double.Hypot(x, (y - Correlation * x) / across);
        double LogDensity(double[] at) =>
            -Math.Pow(Radius(at[0], at[1]), 2) / 2 - (at.Length == 3 ? 2 * Math.Pow(at[2] - 0.5 * at[0], 2) : 0);

        double[][] columns = parameters == 2 ? [xs, ys] : [xs, ys, zs];
        Sample[] samples = Array.ConvertAll(columns, draws => new Sample(draws, Unbounded, new(-4.4, 4.4)));
        Joint joint = ExactDensity.Of(samples, LogDensity, (_, _) => 1)!.Of(0, 1);
        foreach (double level in (double[])[0.68, 0.95])
        {
            // A fiftieth of a standard deviation is thinner than the printed line.
            Curve loop = Assert.Single(Contours.Of(joint, level));
            double radius = Math.Sqrt(-2 * Math.Log(1 - level));
            Assert.All(loop.Xs.Zip(loop.Ys, Radius), found => Assert.InRange(found, radius - 0.02, radius + 0.02));
        }
    }

    [Fact]
    public void A_posterior_that_the_grid_cannot_resolve_is_left_to_the_draws()
    {
        Sample[] rough = [new(Many(Gauss), Unbounded, new(-4, 4))];
        Assert.Null(ExactDensity.Of(rough, at => Math.Sin(300 * at[0]) - at[0] * at[0] / 2, (_, _) => 1));

        // Most of this prior lies within the first cell.
        Sample[] spiked = [new(Many(() => double.Exp10(-8 * random.NextDouble())), new(1e-8, 1), new(1e-8, 1))];
        Assert.Null(ExactDensity.Of(spiked, _ => 0, (_, x) => 1 / x));
    }

    [Fact]
    public void Two_distant_peaks_keep_their_own_shapes_and_weights()
    {
        (double X, double Y) Draw()
        {
            double u = Gauss();
            return random.NextDouble() < 0.8 ? (u, 0.8 * u + 0.6 * Gauss()) : (20 + 0.5 * u, 12 - 0.4 * u + 0.4 * Gauss());
        }

        (double X, double Y)[] points = Many(Draw);
        var x = new Sample([.. points.Select(point => point.X)], Unbounded, new(-6, 25));
        var y = new Sample([.. points.Select(point => point.Y)], Unbounded, new(-6, 16));
        foreach (double level in (double[])[0.68, 0.95])
        {
            List<Curve> loops = Contours.Of(DrawDensity.Of(x, y), level);
            Assert.Equal(2, loops.Count);
            AssertHolds(loops, Many(Draw), level);
        }

        (Cells cells, double[] density) = DrawDensity.Of(x);
        Close.Relative(0.8 * Normal.PDF(0, 1, 0), density[(int)Math.Round(cells.Index(0))], 0.06);
        Close.Relative(0.2 * Normal.PDF(0, 0.5, 0), density[(int)Math.Round(cells.Index(20))], 0.1);
        Assert.Equal(0, density[(int)cells.Index(10)]);
    }

    [Fact]
    public void A_spike_on_a_plateau_keeps_its_height()
    {
        double[] draws = Many(() => random.NextDouble() < 0.6 ? 1.5 + 0.1 * Gauss() : 5 * random.NextDouble());
        (Cells cells, double[] density) = DrawDensity.Of(new Sample(draws, new(0, 5), new(0, 5)));
        Close.Relative(0.6 * Normal.PDF(0, 0.1, 0) + 0.08, density.Max(), 0.06);
        Close.Relative(0.08, density[(int)cells.Index(3.5)], 0.1);
    }

    [Fact]
    public void A_density_does_not_sag_at_a_bound()
    {
        (double X, double Y) Draw() => (Math.Abs(Gauss()), Gauss());
        (double X, double Y)[] points = Many(Draw);
        var x = new Sample([.. points.Select(point => point.X)], new(0, double.PositiveInfinity), new(0, 4));
        var y = new Sample([.. points.Select(point => point.Y)], Unbounded, new(-4, 4));
        Close.Relative(2 * Normal.PDF(0, 1, 0), DrawDensity.Of(x).Density[0], 0.06);
        AssertHolds(Contours.Of(DrawDensity.Of(x, y), 0.68), Many(Draw), 0.68);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 15)]
    [InlineData(15, 15)]
    [InlineData(40, 200)]
    public void An_envelope_holds_the_burst_of_its_rank_in_simulated_samples(int rank, int bursts)
    {
        // Power laws of three indices, on a grid of ln flux above the threshold.
        const double Step = 0.01;
        double[] indices = [0.7, 1, 1.6];
        double[][] curves = [.. indices.Select(b => Enumerable.Range(0, 2000).Select(i => Math.Exp(-b * i * Step)).ToArray())];
        Interval envelope = new RankEnvelope(rank, bursts).Within(curves, 0.9);
        double[] places = Many(() =>
        {
            double b = indices[random.Next(indices.Length)];
            return Exponential.Samples(random, b).Take(bursts).OrderDescending().ElementAt(rank - 1) / Step;
        });
        double error = 4 * Math.Sqrt(0.05 * 0.95 / Draws);
        Assert.InRange(places.Count(place => place < envelope.Low) / (double)Draws, 0.05 - error, 0.05 + error);
        Assert.InRange(places.Count(place => place > envelope.High) / (double)Draws, 0.05 - error, 0.05 + error);
    }

    private static T[] Many<T>(Func<T> draw) => [.. Enumerable.Range(0, Draws).Select(_ => draw())];

    // Four standard errors, from both the draws that made the loops and those that test them.
    private static void AssertHolds(List<Curve> loops, (double X, double Y)[] fresh, double level)
    {
        double error = 4 * Math.Sqrt(2 * level * (1 - level) / Draws);
        double share = fresh.Count(point => loops.Sum(loop => Crossings(loop, point.X, point.Y)) % 2 == 1) / (double)Draws;
        Assert.InRange(share, level - error, level + error);
    }

    private static int Crossings(Curve loop, double x, double y)
    {
        int crossings = 0;
        for (int i = 0, j = loop.Xs.Length - 1; i < loop.Xs.Length; j = i++)
        {
            double share = (y - loop.Ys[i]) / (loop.Ys[j] - loop.Ys[i]);
            if (loop.Ys[i] > y != loop.Ys[j] > y && x < double.Lerp(loop.Xs[i], loop.Xs[j], share))
                crossings++;
        }

        return crossings;
    }

    private double Gauss() => Normal.Sample(random, 0, 1);
}
