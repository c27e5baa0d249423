using System.Diagnostics;
using FrbBayes.CountLaws;
using FrbBayes.FluxLaws;
using FrbBayes.Inference.Diagnostics;
using FrbBayes.Model;

namespace FrbBayes.Fitting;

/// <summary>Maximum likelihood and the posterior, side by side.</summary>
internal static class FitAnalysis
{
    public const int DefaultBootstrapDraws = 20_000;

    public static FitResult Run(Study study, PriorSet priors)
    {
        (IReadOnlyList<Survey> surveys, AnalysisSettings settings) = (study.Data.Surveys, study.Settings);
        long started = Stopwatch.GetTimestamp();
        RateModel model = study.ModelOf(priors);
        if (!model.HasRate && settings.RatesAt.Count > 0)
            throw new InputException("--rate-at needs a survey with a known time. Give one a time, or leave the option out.");
        Posterior? posterior = settings.Sampler == PosteriorMethod.None ? null : Sample(study, model);
        double samplingSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds;

        MaximumLikelihood maximum = posterior?.Maximise() ?? new(model.ProblemOf(surveys), threads: settings.Threads);
        Bootstrap? bootstrap = Bootstrap.Draw(
            maximum,
            settings.BootstrapDraws ?? DefaultBootstrapDraws,
            study.Random(Purpose.Bootstrap)
        );
        MleSummary mle = maximum.Summarise(settings.Level, p => bootstrap?.IntervalOf(p, settings.Level), settings.Threads);
        study.Warn([.. DataWarnings.Of(study.Data), .. EstimateWarnings.Of(model, maximum, mle, study.Data), .. PriorWarnings.OfCovariates(maximum)]);
        if (bootstrap?.PivotWarning(settings.Pivot, study.Data.UnitLabel) is { } pivotWarning)
            study.Warn([pivotWarning]);
        return new FitResult(study, model, maximum, mle)
        {
            Bootstrap = bootstrap,
            Posterior = posterior is null ? null : Summarise(study, posterior, maximum),
            Rates = [.. settings.RatesAt.Select(flux => RateAbove(flux, study, model, maximum, mle, posterior))],
            UpperLimit = maximum.Problem.Vanishing is not null ? Limit(study, model, maximum, mle, posterior) : null,
            Timing = settings.RecordTiming ? new Timing { SamplingS = samplingSeconds } : null,
        };
    }

    /// <summary>Summarises every free parameter, and warns of whatever is wrong with the posterior.</summary>
    public static PosteriorReport Report(Study study, Posterior posterior, MaximumLikelihood maximum, string label = "")
    {
        PosteriorReport report = posterior.Core.Report();
        Warning[] found = [.. PosteriorWarnings.Of(posterior, report), .. PriorWarnings.Of(maximum, posterior)];
        study.Warn(found.Select(warning => warning with { Message = label + warning.Message }));
        study.Warn(PriorWarnings.OfCovariates(maximum));
        return report;
    }

    private static Posterior Sample(Study study, RateModel model)
    {
        AnalysisSettings settings =
            study.Settings.Sampler == PosteriorMethod.Automatic
                ? study.Settings with
                {
                    Sampler = PosteriorMethod.Nuts,
                }
                : study.Settings;
        var posterior = new Posterior(model, study.Data.Surveys, settings, settings.Progress is null ? null : study.Advance);

        _ = posterior.Chains;
        Workers.For(model.Free.Count, settings.Threads, i => _ = posterior.Core[model.Free[i]].Draws);
        return posterior;
    }

    private static PosteriorSummary Summarise(Study study, Posterior posterior, MaximumLikelihood maximum) =>
        new(posterior, Report(study, posterior, maximum))
        {
            Seed = study.Seed,
            Multipliers = posterior.Model.Parts.CountLaw.HasMultipliers ? Multipliers(study, posterior) : [],
        };

    private static GroupMultiplier[] Multipliers(Study study, Posterior posterior)
    {
        SurveyGroup[] groups = [.. SurveyGroup.Of(study.Data.Surveys).Where(group => group.IsTimed)];
        CountLaw law = posterior.Model.Parts.CountLaw;
        double[][] thetas = posterior.Thetas(Math.Clamp(10_000_000 / (groups.Length + 1), 1000, 20_000));
        return ExpectedCounts.Summarise(
            posterior.Model,
            [.. groups.Select(group => group.Surveys)],
            thetas,
            study.Settings.Threads,
            (g, expected) =>
            {
                (RandomStream random, int observed) = (study.Random(Purpose.Multipliers, g), groups[g].TimedBursts);
                var draws = new SortedDraws([
                    .. thetas.Select((theta, i) => law.DrawMultiplier(theta, new(observed, expected[i]), random)),
                ]);
                return new GroupMultiplier
                {
                    Name = groups[g].Name,
                    Mean = thetas.Select((theta, i) => law.MultiplierMeans(theta, new(observed, expected[i])).Mean).Average(),
                    Median = draws.Median,
                    Interval = draws.EqualTailed(study.Settings.Level),
                };
            }
        );
    }

    private static RateEstimate RateAbove(
        double flux,
        Study study,
        RateModel model,
        MaximumLikelihood maximum,
        MleSummary mle,
        Posterior? posterior
    )
    {
        (double? rate, Interval? wald) = DeltaRate(flux, model, maximum, mle, study.Z);
        SortedDraws? draws = posterior is null
            ? null
            : new([
                .. Enumerable
                    .Range(0, posterior.Chains.Total)
                    .Select(draw => Math.Exp(model.LogRateAbove(posterior.Core.Theta(draw), flux))),
            ]);
        return new RateEstimate
        {
            Flux = flux,
            Mle = rate,
            Wald = wald,
            Median = draws?.Median,
            Interval = draws?.EqualTailed(study.Settings.Level),
        };
    }

    // The rate above a flux, with the delta method's interval in its logarithm.
    private static (double? Rate, Interval? Wald) DeltaRate(double flux, RateModel model, MaximumLikelihood fit, MleSummary mle, double z)
    {
        const double Step = 1e-5;
        if (fit.Problem.Vanishing is not null)
            return (0, null);
        double Moved(Parameter parameter, double by) =>
            model.LogRateAbove([.. fit.Theta.Select((x, i) => i == parameter.Index ? x + by : x)], flux);
        double SlopeIn(Parameter parameter) => (Moved(parameter, Step) - Moved(parameter, -Step)) / (2 * Step);
        Parameter[] involved = [.. model.Free.Where(parameter => Math.Abs(SlopeIn(parameter)) > 1e-9)];
        if (involved.Any(parameter => mle.Parameters[parameter.Name].Se is null))
            return (null, null);

        double log = model.LogRateAbove(fit.Theta, flux);
        double error = Math.Sqrt(involved.Sum(i => involved.Sum(j => SlopeIn(i) * SlopeIn(j) * fit.Covariance[i.Index, j.Index])));
        return (Math.Exp(log), new Interval(log - z * error, log + z * error).Map(Math.Exp));
    }

    private static UpperLimit Limit(Study study, RateModel model, MaximumLikelihood maximum, MleSummary mle, Posterior? posterior)
    {
        // The classical limit needs a flux law: b as fixed, fitted or else Euclidean, and the other free terms switched off.
        double[] theta = [.. maximum.Theta];
        double b = model.IsFree(model.Index)
            ? mle.Parameters[model.Index.Name].Estimate ?? ModelParts.EuclideanIndex
            : theta[FluxLaw.Index];
        foreach (Parameter parameter in model.Free)
            theta[parameter.Index] = parameter.ValueWhenAbsent(b) ?? theta[parameter.Index];
        (theta[FluxLaw.LogRate], theta[FluxLaw.Index]) = (0, b);

        double exposure = new ExpectedCounts(model, [study.Data.Surveys]).At(theta)[0];
        bool depends = posterior is not null && PosteriorWarnings.Presses(posterior, model.Rate, upper: false);
        if (depends)
        {
            study.Warn(
                "limit-depends-on-prior",
                "The posterior's upper limit depends on the lower bound of the prior on a, which the data cannot check. "
                    + "Quote the Poisson limit, or use --prior flat."
            );
        }

        return new UpperLimit
        {
            Poisson = -Math.Log(1 - study.Settings.Level) / exposure,
            AssumedB = b,
            Posterior = posterior?.Quantile(model.Rate, study.Settings.Level),
            DependsOnLowerBound = depends,
        };
    }
}
