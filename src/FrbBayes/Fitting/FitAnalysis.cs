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

        var maximum = new MaximumLikelihood(model, surveys, posterior?.Likelihood);
        Bootstrap? bootstrap = Bootstrap.Draw(
            maximum,
            settings.BootstrapDraws ?? DefaultBootstrapDraws,
            study.Random(Purpose.Bootstrap)
        );
        MleSummary mle = Summarise(study, maximum, bootstrap);
        study.Warn([.. DataWarnings.Of(study.Data), .. EstimateWarnings.Of(maximum, mle, study.Data)]);
        return new FitResult(study, maximum, mle)
        {
            Bootstrap = bootstrap,
            Posterior = posterior is null ? null : Summarise(study, posterior),
            Rates = [.. settings.RatesAt.Select(flux => RateAbove(flux, study, maximum, mle, posterior))],
            UpperLimit = maximum.RateIsZero ? Limit(study, maximum, mle, posterior) : null,
            Timing = settings.RecordTiming ? new Timing { SamplingS = samplingSeconds } : null,
        };
    }

    /// <summary>Summarises every free parameter, and warns of whatever is wrong with the posterior.</summary>
    public static IReadOnlyDictionary<string, ParameterSummary> Marginals(Study study, Posterior posterior, string label = "")
    {
        IReadOnlyList<Parameter> free = posterior.Model.Free;
        _ = (posterior.LogIntegral, posterior.Chains);
        ParameterSummary[] summaries = Workers.Map(free.Count, study.Settings.Threads, i =>
            posterior.Summarise(free[i], study.Settings.Level)
        );
        var byName = new OrderedDictionary<string, ParameterSummary>(
            free.Zip(summaries, (parameter, summary) => KeyValuePair.Create(parameter.Name, summary))
        );
        study.Warn(
            PosteriorWarnings
                .Of(posterior, byName, study.Settings.Threads)
                .Select(warning => warning with { Message = label + warning.Message })
        );
        return byName;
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

        // An improper posterior is refused here, rather than after a sampler has wandered in it.
        _ = (model.IsProper ? null : posterior.Lattice, posterior.Chains);
        Workers.For(model.Free.Count, settings.Threads, i => posterior.Draws(model.Free[i]));
        return posterior;
    }

    private static MleSummary Summarise(Study study, MaximumLikelihood maximum, Bootstrap? bootstrap)
    {
        IReadOnlyList<Parameter> free = maximum.Model.Free;
        IReadOnlyDictionary<string, ParameterEstimate> estimates = free.ByName(parameter =>
            Estimates.Of(parameter, maximum, bootstrap, study)
        );
        return new MleSummary(maximum.Best.Value, estimates)
        {
            Tests =
            [
                .. free.Where(p => p.NullValue is not null && estimates[p.Name].Profile is not null)
                    .Select(p => maximum.Test(p, p.NullValue!.Value)),
            ],
        };
    }

    private static PosteriorSummary Summarise(Study study, Posterior posterior) =>
        new(posterior, Marginals(study, posterior))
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
        MaximumLikelihood maximum,
        MleSummary mle,
        Posterior? posterior
    )
    {
        (double? rate, Interval? wald) = Estimates.RateAbove(flux, maximum, mle, study.Z);
        SortedDraws? draws = posterior is null
            ? null
            : new([
                .. Enumerable
                    .Range(0, posterior.Chains.Total)
                    .Select(draw => Math.Exp(maximum.Model.LogRateAbove(posterior.Theta(draw), flux))),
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

    private static UpperLimit Limit(Study study, MaximumLikelihood maximum, MleSummary mle, Posterior? posterior)
    {
        // The classical limit needs a flux law: b as fixed, fitted or else Euclidean, and the other free terms switched off.
        RateModel model = maximum.Model;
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
