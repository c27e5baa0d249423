using System.Numerics;
using CsCheck;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Inference.Tests;

public class ArithmeticTests
{
    [Fact]
    public void Inlined_exp_and_log_agree_with_the_runtime() => Seeded.ForAll(20_000, random =>
        {
            double x = random.Between(-700, 700) * random.Pick(1, 1e-2, 1e-9),
                big = Math.Exp(Math.Abs(x));
            Close.Relative(Math.Exp(x), Inlined.Exp(x), 1e-15);
            Close.Relative(Math.Exp(x), Inlined.Exp(new Vector<double>(x))[0], 1e-15);
            Close.Relative(Math.Log(big), Inlined.Log(new Vector<double>(big))[0], 1e-15);
        });

    [Fact]
    public void Inlined_exp_keeps_the_special_values() =>
        Assert.All((double[])[double.NaN, double.NegativeInfinity, double.PositiveInfinity, -740, 709], x =>
            Assert.Equal(Math.Exp(x), Inlined.Exp(x))
        );

    [Fact]
    public void Normal_draws_follow_the_normal_distribution() => Seeded.ForAll(Gen.Long, 3, seed =>
        {
            const int Count = 200_000;
            var random = new RandomStream(seed);
            double[] draws = [.. Enumerable.Range(0, Count).Select(_ => random.NextNormal())];

            // Kolmogorov's statistic passes 2.2 / √n once in 8,000 samples.
            Assert.InRange(
                draws.Order().Select((x, i) => Math.Abs(Normal.CDF(0, 1, x) - (i + 0.5) / Count)).Max(),
                0,
                2.2 / Math.Sqrt(Count)
            );
            Assert.Equal(1, draws.Zip(draws.Skip(32), (x, y) => x * x * y * y).Average(), 4.5 * Math.Sqrt(12.0 / Count));
        });

    [Fact]
    public void A_worker_failure_reaches_the_caller_as_itself() =>
        Assert.Throws<InferenceException>(() => Workers.Map(100, 2, i => i == 57 ? throw new InferenceException("") : i));
}
