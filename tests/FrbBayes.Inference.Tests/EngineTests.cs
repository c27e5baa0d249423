using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Inference.Tests;

public class EngineTests
{
    private const double Z = 1.959964;

    [Fact]
    public void A_poisson_count_without_a_gradient_has_its_conjugate_posterior()
    {
        ModelFit fit = Engine.Fit([("mean", Prior.Gamma(k: 2, theta: 5))], p => 7 * Math.Log(p[0]) - p[0]);
        ParameterEstimate mle = fit.Mle.Parameters["mean"];
        Assert.Equal(7, mle.Estimate!.Value, 1e-5);
        Assert.Equal(Math.Sqrt(7), mle.Se!.Value, 1e-3);
        Assert.All([mle.Profile!.Value.Low, mle.Profile.Value.High], end =>
            Assert.Equal(Z * Z / 2, 7 * Math.Log(7 / end) - 7 + end, 1e-4)
        );
        Assert.Equal(Gamma.InvCDF(9, 1.2, 0.975), fit.Posterior!.Parameters["mean"].Interval.High, 2e-3);
        Assert.Equal(SpecialFunctions.GammaLn(9) - 9 * Math.Log(1.2) - 2 * Math.Log(5), fit.Posterior.Evidence!.Value, 1e-5);
        Assert.True(fit.Posterior.Converged);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(3e-9, 1e-10)]
    [InlineData(6e11, 2e10)]
    [InlineData(58_000, 1e-3)]
    public void A_normal_sample_fits_alike_in_any_unit(double origin, double unit)
    {
        double[] standard = [-1.3, -0.4, 0.1, 0.2, 0.5, 0.9, 1.7, -0.8, 0.3, -1.2];
        double[] data = Array.ConvertAll(standard, z => origin + unit * z);
        ModelFit fit = Engine.Fit(
            [("mean", Prior.Normal(origin, 1000 * unit)), ("width", Prior.LogUniform(unit / 1000, 1000 * unit))],
            p => data.Sum(x => Normal.PDFLn(p[0], p[1], x))
        );

        double width = Math.Sqrt(standard.Average(z => z * z));
        Assert.Equal(0, (fit.Mle.Parameters["mean"].Estimate!.Value - origin) / unit, 1e-4);
        Assert.Equal(width / Math.Sqrt(10), fit.Mle.Parameters["mean"].Se!.Value / unit, 1e-3);
        Assert.Equal(width * Math.Exp(Z / Math.Sqrt(20)), fit.Mle.Parameters["width"].Wald!.Value.High / unit, 3e-3);
        Assert.Equal(
            StudentT.InvCDF(0, width / 3, 9, 0.975),
            (fit.Posterior!.Parameters["mean"].Interval.High - origin) / unit,
            1e-3
        );
        Assert.Empty(fit.PriorConflicts);
    }

    [Fact]
    public void Six_parameters_get_their_evidence_by_bridge_sampling()
    {
        ModelFit fit = Engine.Fit(
            [.. Enumerable.Range(0, 6).Select(i => ($"x{i}", Prior.Normal(0, 2)))],
            p => p.Sum(x => Normal.PDFLn(x, 1, 1)),
            new FitSettings { Draws = 1000 }
        );
        LogEvidence evidence = fit.Posterior!.Evidence!;
        Assert.Equal(6 * Normal.PDFLn(0, Math.Sqrt(5), 1), evidence.Value, 4.5 * evidence.Error);
        Assert.All(fit.Mle.Parameters.Values, x => Assert.Equal(1 + Z, x.Profile!.Value.High, 1e-4));
    }

    [Fact]
    public void An_estimate_on_a_bound_has_a_profile_interval_alone()
    {
        ParameterEstimate share = Engine.Fit([("share", Prior.Uniform(0, 1))], p => 10 * Math.Log(p[0])).Mle.Parameters["share"];
        Assert.True(share is { AtBound: true, Estimate: 1, Wald: null });
        Assert.Equal(Math.Exp(-Z * Z / 20), share.Profile!.Value.Low, 1e-5);
    }

    [Theory]
    [InlineData(2.8, false)]
    [InlineData(3.2, true)]
    public void A_prior_conflicts_from_three_joint_standard_deviations(double apart, bool conflicts)
    {
        ModelFit fit = Engine.Fit([("x", Prior.Normal(apart * Math.Sqrt(2), 1))], p => -p[0] * p[0] / 2);
        Assert.Equal(conflicts, fit.PriorConflicts.Count > 0);
    }
}
