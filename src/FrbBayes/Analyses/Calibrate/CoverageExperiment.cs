using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Calibrate;

/// <summary>Simulates from one truth and refits, to see how often each kind of interval covers it.</summary>
internal sealed class CoverageExperiment : Experiment
{
    private readonly Truth truth;
    private readonly ISimulator simulator;

    public CoverageExperiment(Study study, IReadOnlyList<ModelChoice> choices)
        : base(study)
    {
        Models = study.ModelsOf(choices);
        study.Warn(UnusedOptions.OfSampler(study.Settings, Models));
        truth = new Truth(study, Models[0], choices.SelectMany(choice => choice.Terms));
        simulator = truth.Model.Simulator(study.Settings);
    }

    public override IReadOnlyList<IModel> Models { get; }

    public override CoverageResult Report(IReadOnlyList<Replicate> replicates)
    {
        int empty = replicates.Count(replicate => replicate.Bursts == 0);
        CalibratedModel[] models = [.. Models.Select((model, m) => Summarise(model, FitsOf(replicates, m)))];
        if (empty > 0)
        {
            Study.Warn(
                "unfitted-replicates",
                $"{empty} of {replicates.Count} replicates had no detections, and so no fit. Coverage is among the others."
            );
        }

        string[] failures =
        [
            .. from model in models
               let failed = replicates.Count - empty - model.Fitted
               where failed > 0
               select $"{Prose.Count(failed, "posterior")} under {model.Name}",
        ];
        if (failures.Length > 0)
        {
            bool hasQuadrature = Study.Settings.Sampler is PosteriorMethod.Automatic or PosteriorMethod.Exact;
            Study.Warn(
                "failed-replicates",
                $"{Prose.List(failures)} could not be integrated. Coverage is among the others. Use proper priors"
                    + (hasQuadrature ? ", or --sampler nuts." : ", or narrow them.")
            );
        }

        return new CoverageResult(Study, truth.Values, models)
        {
            Replicates = replicates.Count,
            NoDetections = empty,
            MeanBursts = replicates.Average(r => r.Bursts),
        };
    }

    protected override Replicate Compute(int index, AnalysisSettings settings)
    {
        Observations simulated = simulator.Draw(truth.Theta, Study.Random(settings.Seed!.Value, Purpose.Simulation));
        long bursts = simulated.Size.Bursts;
        return new Replicate(
            index,
            bursts,
            [.. Models.Select(model => bursts == 0 ? null : Attempt(() => Fit(model.On(simulated), settings)))]
        );
    }

    private static IReadOnlyDictionary<string, ReplicateFit> Fit(IModel model, AnalysisSettings settings)
    {
        Posterior? posterior = settings.Sampler == PosteriorMethod.None ? null : Posteriors.Refit(model, settings);
        var maximum = new MaximumLikelihood(model.Problem);
        RandomStream random = Study.Random(settings.Seed!.Value, Purpose.Bootstrap);
        IBootstrap? bootstrap = model.Findings.Bootstrap(maximum, settings.BootstrapDraws!.Value, random);
        return model.Parameters.Free.ByName(parameter =>
        {
            ParameterEstimate estimate = maximum.Estimate(parameter, settings.Level);
            return new ReplicateFit
            {
                Estimate = estimate.Estimate,
                Median = posterior?[parameter].Median,
                Wald = estimate.Wald,
                Profile = estimate.Profile,
                Bootstrap = estimate.Wald is null ? null : bootstrap?.IntervalOf(parameter, settings.Level),
                Posterior = posterior is null ? null : Interval.EqualTailed(posterior[parameter].Quantile, settings.Level),
            };
        });
    }

    private CalibratedModel Summarise(IModel model, IReadOnlyDictionary<string, ReplicateFit>[] fits)
    {
        ParameterCalibration Of(Parameter p)
        {
            double value = truth.Of(model, p)!.Value;
            return Summarise(value, Array.ConvertAll(fits, fit => p.IsCircular ? Turned(fit[p.Name], p, value) : fit[p.Name]));
        }

        IEnumerable<Parameter> known = model.Parameters.Free.Where(p => truth.Of(model, p) is not null);
        return new CalibratedModel(model.Parameters.Choice.Name, model.Parameters.DescribePriors(), known.ByName(Of))
        {
            Fitted = fits.Length,
        };
    }

    // On a circle, each estimate and interval is taken on the turn nearest the truth.
    private static ReplicateFit Turned(ReplicateFit fit, Parameter parameter, double truth)
    {
        double? Point(double? value) => value + parameter.TurnsToward(value ?? 0, truth);
        Interval? Range(Interval? interval) =>
            interval is { } ends ? ends.Map(end => end + parameter.TurnsToward(ends.Low + ends.Width / 2, truth)) : null;
        return new ReplicateFit
        {
            Estimate = Point(fit.Estimate),
            Median = Point(fit.Median),
            Wald = Range(fit.Wald),
            Profile = Range(fit.Profile),
            Posterior = Range(fit.Posterior),
        };
    }

    private static ParameterCalibration Summarise(double truth, ReplicateFit[] fits)
    {
        Bias? BiasOf(Func<ReplicateFit, double?> estimate) =>
            fits.Select(estimate).OfType<double>().Select(x => x - truth).ToArray() is { Length: > 0 } errors
                ? new Bias { Mean = errors.Average(), Median = new SortedDraws(errors).Median }
                : null;
        IntervalCalibration? Of(Func<ReplicateFit, Interval?> kind)
        {
            Interval[] found = [.. fits.Select(kind).OfType<Interval>()];
            double Share(Func<Interval, bool> test) => (double)found.Count(test) / found.Length;
            double coverage = Share(interval => interval.Contains(truth));
            return found.Length == 0
                ? null
                : new IntervalCalibration
                {
                    Coverage = coverage,
                    CoverageError = Math.Sqrt(coverage * (1 - coverage) / found.Length),
                    TooLow = Share(interval => interval.High < truth),
                    TooHigh = Share(interval => interval.Low > truth),
                    MedianWidth = new SortedDraws([.. found.Select(interval => interval.Width)]).Median,
                    Missing = fits.Length - found.Length,
                };
        }

        return new ParameterCalibration
        {
            Truth = truth,
            MleBias = BiasOf(fit => fit.Estimate),
            PosteriorBias = BiasOf(fit => fit.Median),
            Intervals = new()
            {
                Wald = Of(fit => fit.Wald),
                Profile = Of(fit => fit.Profile),
                Bootstrap = Of(fit => fit.Bootstrap),
                Posterior = Of(fit => fit.Posterior),
            },
        };
    }
}
