using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Common;

/// <summary>Says when a prior, rather than the data, has set a number.</summary>
internal static class PriorWarnings
{
    public const string ConflictCode = "prior-conflict";

    // The default prior's 95% interval for the rate covers 85% at five bursts, and 92% at fifteen.
    private const int FewBursts = 10;

    public static IEnumerable<Warning> Of(IModel model, MaximumLikelihood maximum, Posterior posterior)
    {
        Problem problem = maximum.Problem;
        Parameter[] conflicting = [.. PriorConflict.Find(maximum, posterior)];
        if (conflicting.Length > 0)
        {
            yield return new(
                ConflictCode,
                $"The data disagree with the {(conflicting.Length == 1 ? "prior" : "priors")} "
                    + $"{Prose.List(conflicting.Select(parameter => Conflict(maximum, parameter)))}. The posterior may then suit "
                    + "neither. Check the prior's unit and pivot, widen it, or quote the profile interval."
            );
        }

        Parameter rate = model.Parameters.Rate;
        long bursts = model.Data.TimedBursts;
        if (bursts is > 0 and < FewBursts && problem.PriorOf(rate).PowerLawIndex == -1)
        {
            yield return new(
                "few-bursts",
                $"With {Prose.Count(bursts, "burst")}, a log-uniform prior pulls the interval of {rate.Name} low: at five "
                    + "bursts a 95% interval holds the truth about 85% of the time. Use --prior jeffreys, or quote the profile "
                    + "interval."
            );
        }
    }

    /// <summary>The rate is quoted at x = 0. If that is far from the data, its range or its prior can decide the slope.</summary>
    public static IEnumerable<Warning> OfCovariates(MaximumLikelihood maximum)
    {
        Problem problem = maximum.Problem;
        foreach (Parameter parameter in problem.Free.Where(p => p.Slope is { Centre: not 0 }))
        {
            Slope slope = parameter.Slope!;
            Parameter rate = problem[slope.Intercept];
            if (Math.Abs(slope.Centre) < slope.Covariate.Width || maximum.StandardError(parameter) is not { } slopeError)
                continue;

            double logRate = maximum.Theta[rate.Index];
            double reach = 2 * Math.Abs(slope.Centre) * slopeError;
            Prior prior = problem.PriorOf(rate);
            bool overflows = Math.Abs(logRate) + reach > 700;
            bool pins =
                !prior.IsFixed
                && (prior.Surprise(Math.Exp(logRate - reach)) > 9 || prior.Surprise(Math.Exp(logRate + reach)) > 9);
            if (!overflows && !pins)
                continue;
            yield return new(
                "uncentred-covariate",
                $"The covariate of {parameter.Name} runs from {slope.Covariate.Low.Plain()} to {slope.Covariate.High.Plain()}, "
                    + $"and {rate.Name} is quoted where it is 0. There ln {rate.Name} is {logRate.Show()} ± "
                    + $"{(reach / 2).Show(2)}, "
                    + (overflows ? "too extreme to print, and " : "so ")
                    + $"any prior on {rate.Name} that is narrower pins the posterior of {parameter.Name}. The "
                    + $"maximum-likelihood slope is not affected. Centre the column: subtract {slope.Centre.Plain()} from it."
            );
        }
    }

    private static string Conflict(MaximumLikelihood maximum, Parameter parameter)
    {
        double estimate = parameter.Natural(maximum.Theta[parameter.Index]);
        bool isKnown = maximum.StandardError(parameter) is not null && (estimate > 0 || !parameter.IsLogarithmic);
        string prior = $"{parameter.Name} = {maximum.Problem.PriorOf(parameter)}";
        return isKnown ? $"{prior} (alone they give {estimate.Show()})" : prior;
    }
}
