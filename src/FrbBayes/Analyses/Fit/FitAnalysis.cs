using System.Diagnostics;
using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Fit;

/// <summary>Maximum likelihood and the posterior, side by side.</summary>
internal static class FitAnalysis
{
    public static FitResult Run(Study study, ModelChoice choice)
    {
        AnalysisSettings settings = study.Settings;
        long started = Stopwatch.GetTimestamp();
        IModel model = study.ModelOf(choice);
        AnalysisSettings sampling =
            settings.Sampler == PosteriorMethod.Automatic ? settings with { Sampler = PosteriorMethod.Nuts } : settings;
        Posterior? posterior = settings.Sampler == PosteriorMethod.None ? null : Sample(study, model, sampling);
        double samplingSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds;

        MaximumLikelihood maximum = posterior?.Maximise() ?? new MaximumLikelihood(model.Problem, threads: settings.Threads);

        // The tests need only the maximum, so a spare thread runs them while the intervals are found.
        FitResult? result = null;
        Warning[] misfit = [];
        Action[] jobs =
        [
            () => result = Describe(study, model, maximum, posterior),
            () => misfit = [.. Misfit.Warnings(study, model, maximum)],
        ];
        Workers.For(jobs.Length, settings.Threads, job => jobs[job]());
        study.Warn([.. misfit, .. UnusedOptions.OfSampler(sampling, model)]);
        result!.Timing = settings.RecordTiming ? new Timing { SamplingS = samplingSeconds } : null;
        return result;
    }

    private static FitResult Describe(Study study, IModel model, MaximumLikelihood maximum, Posterior? posterior)
    {
        AnalysisSettings settings = study.Settings;
        int bootstrapDraws = settings.BootstrapDraws ?? IBootstrap.DefaultDraws;
        IBootstrap? bootstrap = model.Findings.Bootstrap(maximum, bootstrapDraws, study.Random(Purpose.Bootstrap));
        MleSummary mle = maximum.Summarise(settings.Level, p => bootstrap?.IntervalOf(p, settings.Level), settings.Threads);

        study.Warn(model.Findings.OfData());
        study.Warn(EstimateWarnings.Of(model, maximum, mle));
        study.Warn(PriorWarnings.OfCovariates(maximum));
        study.Warn(posterior is null ? model.DoubtsAt(maximum.Theta) : []);
        if (bootstrap?.Warning is { } doubt)
            study.Warn([doubt]);
        var result = new FitResult(study, model, maximum, mle)
        {
            Bootstrap = bootstrap,
            Posterior = posterior is null ? null : Summarise(study, model, posterior, maximum),
            Rates = [.. settings.RatesAt.Select(flux => new RateAbove(model, flux).Estimate(study, maximum, mle, posterior))],
            Derived = model.Findings.DeriveForFit(new Fitted(maximum, posterior, settings), mle),
        };
        if (result.UpperLimit is { } limit && posterior is not null)
            AddPosteriorLimit(study, limit, posterior, model.Parameters);
        return result;
    }

    private static Posterior Sample(Study study, IModel model, AnalysisSettings settings)
    {
        Posterior posterior = Posteriors.Of(model, settings, settings.Progress is null ? null : study.Advance);

        // The timing covers the draws in the parameters' own units.
        _ = posterior.Chains;
        IReadOnlyList<Parameter> free = model.Parameters.Free;
        Workers.For(free.Count, settings.Threads, i => _ = posterior[free[i]].Draws);
        return posterior;
    }

    private static PosteriorSummary Summarise(Study study, IModel model, Posterior posterior, MaximumLikelihood maximum) =>
        new(Posteriors.Report(study, model, posterior, maximum))
        {
            Seed = study.Seed,
            Multipliers = model.CountLaw.HasMultipliers ? Multipliers(study, model, posterior) : [],
        };

    private static GroupMultiplier[] Multipliers(Study study, IModel model, Posterior posterior)
    {
        Group[] groups = [.. model.Groups.Where(group => group.IsTimed)];

        // A model's own draw takes a quadrature, and any law but the gamma two. Thousands of groups fix θ well, so there a few
        // values serve, and each quadrature gives many draws.
        bool hasOwnDraws = groups.Length > 0 && model.MultiplierOf(groups[0]) is not null;
        int drawsInAll = hasOwnDraws ? 200_000 : model.CountLaw.IsGamma ? 10_000_000 : 4_000_000;
        int most = model.CountLaw.IsGamma ? 20_000 : 8000;
        double[][] distinct = posterior.Thetas(Math.Clamp(drawsInAll / (groups.Length + 1), hasOwnDraws ? 50 : 1000, most));
        int repeats = hasOwnDraws ? (999 + distinct.Length) / distinct.Length : 1;
        double[][] thetas = [.. distinct.SelectMany(theta => Enumerable.Repeat(theta, repeats))];
        return model.Predict(groups, study.DrawsOf(thetas), (g, counts) =>
        {
            RandomStream random = study.Random(Purpose.Multipliers, g);
            Func<double[], RandomStream, DrawnMultiplier>? own = model.MultiplierOf(groups[g]);
            var multipliers = new double[thetas.Length];
            double sumOfMeans = 0;
            for (int draw = 0; draw < thetas.Length; draw++)
            {
                double[] theta = thetas[draw];
                var history = new GroupHistory(groups[g].Bursts, counts.Expected[draw]);
                DrawnMultiplier drawn =
                    own?.Invoke(theta, random)
                    ?? new(model.CountLaw.DrawMultiplier(theta, history, random), model.CountLaw.Mean(theta, history));
                multipliers[draw] = drawn.Value;
                sumOfMeans += drawn.Mean;
            }

            var sorted = new SortedDraws(multipliers);
            return new GroupMultiplier
            {
                Name = groups[g].Name,
                Mean = sumOfMeans / thetas.Length,
                Median = sorted.Median,
                Interval = Interval.EqualTailed(sorted.Quantile, study.Settings.Level),
            };
        });
    }

    private static void AddPosteriorLimit(Study study, UpperLimit limit, Posterior posterior, ModelParameters parameters)
    {
        Parameter rate = parameters.Rate;
        limit.Posterior = posterior[rate].Quantile(study.Settings.Level);
        limit.DependsOnLowerBound = ShapeWarnings.Presses(posterior, rate, upper: false);
        if (limit.DependsOnLowerBound)
        {
            study.Warn(
                "limit-depends-on-prior",
                $"The posterior's upper limit depends on the lower bound of the prior on {rate.Name}, which the data cannot "
                    + $"check. Quote the Poisson limit, or use --prior {parameters.FlatRatePrior}."
            );
        }
    }
}
