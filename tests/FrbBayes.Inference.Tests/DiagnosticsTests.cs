using FrbBayes.Inference.Diagnostics;

namespace FrbBayes.Inference.Tests;

public class DiagnosticsTests
{
    // rhat, ess_bulk, ess_tail and mcse_mean of R's posterior 1.4.0, on the same skewed autoregressive chains.
    [Theory]
    [InlineData(1000, 4, 0, 0, 1.000394, 4009.498, 3929.764, 0.004676582)]
    [InlineData(1001, 4, 0.9, 0, 1.021485, 206.3157, 419.3875, 0.06355709)]
    [InlineData(500, 2, -0.6, 0, 0.9995133, 3000, 873.9561, 0.007020613)]
    [InlineData(400, 4, 0.5, 0.3, 1.456582, 8.078436, 34.77733, 0.1715924)]
    [InlineData(6000, 2, 0.995, 0, 1.051065, 35.75033, 56.31731, 11.66257)]
    public void Agree_with_the_posterior_package(
        int length,
        int chains,
        double phi,
        double shift,
        double rHat,
        double bulk,
        double tail,
        double mcse
    )
    {
        (long state, double x) = (1, 0);
        double[] draws =
        [
            .. Enumerable
                .Range(0, length * chains)
                .Select(i =>
                    Math.Exp(x = phi * x + (state = state * 16807 % int.MaxValue) / (double)int.MaxValue - 0.5)
                    + shift * (i / length)
                ),
        ];
        var found = Convergence.Of(draws, chains);
        Close.Relative(rHat, found.RHat, 1e-4);
        Close.Relative(bulk, found.EssBulk, 0.01);
        Close.Relative(tail, found.EssTail, 0.01);
        Close.Relative(mcse, found.McseMean, 0.01);
    }

    [Fact]
    public void Constant_or_very_short_chains_have_none()
    {
        Assert.True(double.IsNaN(Convergence.Of(new double[100], 2).EssBulk));
        Assert.True(double.IsNaN(Convergence.Of([1, 2], 2).RHat));
    }

    [Fact]
    public void Chains_that_differ_only_in_width_are_caught()
    {
        var random = new RandomStream(1);
        Assert.True(
            Convergence.Of([.. Enumerable.Range(0, 4000).Select(i => random.NextNormal() * (i < 1000 ? 3 : 1))], 4).RHat > 1.05
        );
    }
}
