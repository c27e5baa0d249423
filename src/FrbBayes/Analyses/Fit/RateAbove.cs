using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Fit;

/// <summary>The rate above one flux, as a function of the parameters.</summary>
internal sealed class RateAbove(IModel model, double flux)
{
    private const double Step = 1e-5;

    public RateEstimate Estimate(Study study, MaximumLikelihood fit, MleSummary mle, Posterior? posterior)
    {
        SortedDraws? draws = posterior is null
            ? null
            : new(Array.ConvertAll(posterior.Thetas(int.MaxValue), theta => Math.Exp(Log(theta))));
        bool vanishes = fit.Problem.Vanishing is not null;
        double log = Log(fit.Theta);
        double? error = vanishes ? null : ErrorOfLog(fit, mle);
        return new RateEstimate
        {
            Flux = flux,
            Mle =
                vanishes ? 0
                : error is null ? null
                : Math.Exp(log),
            Wald = error is { } known ? new Interval(log - study.Z * known, log + study.Z * known).Map(Math.Exp) : null,
            Median = draws?.Median,
            Interval = draws is null ? null : Interval.EqualTailed(draws.Quantile, study.Settings.Level),
        };
    }

    private double Log(double[] theta) => model.LogRateAbove(theta, flux);

    // The delta method. There is none if the rate hangs on a parameter that has no standard error.
    private double? ErrorOfLog(MaximumLikelihood fit, MleSummary mle)
    {
        double Moved(Parameter parameter, double by) => Log([.. fit.Theta.Select((x, i) => i == parameter.Index ? x + by : x)]);
        double SlopeIn(Parameter parameter) => (Moved(parameter, Step) - Moved(parameter, -Step)) / (2 * Step);
        Parameter[] involved = [.. model.Parameters.Free.Where(parameter => Math.Abs(SlopeIn(parameter)) > 1e-9)];
        if (involved.Any(parameter => mle.Parameters[parameter.Name].Se is null))
            return null;
        return Math.Sqrt(involved.Sum(i => involved.Sum(j => SlopeIn(i) * SlopeIn(j) * fit.Covariance[i.Index, j.Index])));
    }
}
