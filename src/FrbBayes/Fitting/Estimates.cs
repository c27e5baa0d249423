using FrbBayes.Model;

namespace FrbBayes.Fitting;

/// <summary>Turns a maximum into estimates and intervals, giving none where the data do not support one.</summary>
internal static class Estimates
{
    public static ParameterEstimate Of(Parameter parameter, MaximumLikelihood fit, Bootstrap? bootstrap, Study study)
    {
        // Wilks' theorem says nothing of a count of zero; the upper limit serves instead.
        if (parameter == fit.Model.Rate && fit.RateIsZero)
            return new ParameterEstimate { Estimate = 0, AtBound = true };
        if (!fit.Best.Converged || fit.IsAliased(parameter))
            return new ParameterEstimate();

        double working = fit.Theta[parameter.Index],
            estimate = parameter.Natural(working);
        Interval open = fit.Profile(parameter, study.Z),
            profile = open.Map(end => parameter.Domain.Clamp(parameter.Natural(end)));
        if (double.IsInfinity(open.Low) && double.IsInfinity(open.High))
            return new ParameterEstimate();
        if (fit.IsAtBound(parameter))
        {
            return new ParameterEstimate
            {
                Estimate = estimate,
                Profile = profile,
                AtBound = true,
            };
        }

        if (fit.StandardError(parameter) is not { } error)
            return new ParameterEstimate { Profile = profile };

        return new ParameterEstimate
        {
            Estimate = estimate,
            Se = parameter.IsLogarithmic ? estimate * error : error,
            Wald = new Interval(working - study.Z * error, working + study.Z * error).Map(parameter.Natural),
            Profile = profile,
            Bootstrap = bootstrap?.IntervalOf(parameter, study.Settings.Level),
        };
    }

    /// <summary>The rate above a flux, with the delta method's interval in its logarithm.</summary>
    public static (double? Rate, Interval? Wald) RateAbove(double flux, MaximumLikelihood fit, MleSummary summary, double z)
    {
        const double Step = 1e-5;
        RateModel model = fit.Model;
        if (fit.RateIsZero)
            return (0, null);

        double Moved(Parameter parameter, double by) =>
            model.LogRateAbove([.. fit.Theta.Select((x, i) => i == parameter.Index ? x + by : x)], flux);
        (Parameter Parameter, double Slope)[] slopes =
        [
            .. model
                .Free.Select(p => (p, (Moved(p, Step) - Moved(p, -Step)) / (2 * Step)))
                .Where(pair => Math.Abs(pair.Item2) > 1e-9),
        ];
        if (slopes.Any(pair => summary.Parameters[pair.Parameter.Name].Se is null))
            return (null, null);

        double log = model.LogRateAbove(fit.Theta, flux);
        double error = Math.Sqrt(
            slopes.Sum(i => slopes.Sum(j => i.Slope * j.Slope * fit.Covariance[i.Parameter.Index, j.Parameter.Index]))
        );
        return (Math.Exp(log), new Interval(log - z * error, log + z * error).Map(Math.Exp));
    }
}
