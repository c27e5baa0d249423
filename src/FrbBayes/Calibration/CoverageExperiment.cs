using FrbBayes.Comparing;
using FrbBayes.Fitting;
using FrbBayes.Inference.Diagnostics;
using FrbBayes.Model;
using FrbBayes.Simulation;

namespace FrbBayes.Calibration;

/// <summary>Simulates from one truth and refits, to see how often each kind of interval covers it.</summary>
internal sealed class CoverageExperiment : Experiment
{
    private readonly IReadOnlyList<Alternative> alternatives;
    private readonly Truth truth;
    private readonly Simulator simulator;

    public CoverageExperiment(Study study, IReadOnlyList<Alternative> alternatives)
        : base(study)
    {
        (this.alternatives, Models) = (alternatives, CompareAnalysis.Models(study, alternatives));
        truth = new Truth(study, Models[0]);
        simulator = new Simulator(truth.Model, study.Data.Surveys, study.Settings.SimulatedFluxError);
    }

    public override IReadOnlyList<RateModel> Models { get; }

    public override CoverageResult Report(IReadOnlyList<Replicate> replicates)
    {
        int empty = replicates.Count(replicate => replicate.Bursts == 0);
        CalibratedModel[] models =
        [
            .. Models.Select(
                (model, m) =>
                    Summarise(m, [.. replicates.Select(r => r.Fits[m]).OfType<IReadOnlyDictionary<string, ReplicateFit>>()])
            ),
        ];
        if (empty > 0)
        {
            Study.Warn(
                "unfitted-replicates",
                $"{empty} of {replicates.Count} replicates had no detections, and so no fit. Coverage is among the others."
            );
        }

        foreach (CalibratedModel model in models.Where(model => model.Fitted + empty < replicates.Count))
        {
            Study.Warn(
                "failed-replicates",
                $"{model.Name}: {Prose.Count(replicates.Count - empty - model.Fitted, "posterior")} could not be integrated. "
                    + "Coverage is among the others; use proper priors or --sampler nuts."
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
        Survey[] surveys = simulator.Draw(truth.Theta, Study.Random(settings.Seed!.Value, Purpose.Simulation));
        long bursts = surveys.Sum(survey => (long)survey.BurstCount);
        return new Replicate(
            index,
            bursts,
            [.. Models.Select(model => bursts == 0 ? null : Attempt(() => Fit(model, surveys, settings)))]
        );
    }

    private IReadOnlyDictionary<string, ReplicateFit> Fit(RateModel model, Survey[] surveys, AnalysisSettings settings)
    {
        Posterior? posterior = settings.Sampler == PosteriorMethod.None ? null : new(model, surveys, settings, crossChecks: false);
        var maximum = new MaximumLikelihood(posterior?.Core.Problem ?? model.ProblemOf(surveys));
        Bootstrap? bootstrap = Bootstrap.Draw(
            maximum,
            settings.BootstrapDraws!.Value,
            Study.Random(settings.Seed!.Value, Purpose.Bootstrap)
        );
        return model.Free.ByName(parameter =>
        {
            ParameterEstimate estimate = maximum.Estimate(parameter, settings.Level);
            return new ReplicateFit
            {
                Estimate = estimate.Estimate,
                Median = posterior?.Median(parameter),
                Wald = estimate.Wald,
                Profile = estimate.Profile,
                Bootstrap = estimate.Wald is null ? null : bootstrap?.IntervalOf(parameter, settings.Level),
                Posterior = posterior is null ? null : Interval.EqualTailed(posterior.Core[parameter].Quantile, settings.Level),
            };
        });
    }

    private CalibratedModel Summarise(int m, IReadOnlyDictionary<string, ReplicateFit>[] fits) =>
        new(
            alternatives[m].Name,
            Models[m].DescribePriors(),
            Models[m]
                .Free.Where(p => truth.Of(p) is not null)
                .ByName(p => Summarise(truth.Of(p)!.Value, Array.ConvertAll(fits, fit => fit[p.Name])))
        )
        {
            Fitted = fits.Length,
        };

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
