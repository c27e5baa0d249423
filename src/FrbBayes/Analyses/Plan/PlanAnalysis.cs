using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Plan;

/// <summary>What planned observations would detect, by the posterior and by the model's bootstrap.</summary>
internal static class PlanAnalysis
{
    private static readonly int[] SplitsShown = [2, 5, 10];

    public static PlanResult Run(Study study, ModelChoice choice, Observations planned)
    {
        IModel model = study.ModelOf(choice);
        IPlan plan = model.Plan(planned);
        var maximum = new MaximumLikelihood(model.Problem);
        study.Cite(planned);
        study.Warn(model.Findings.OfData());
        study.Warn(UnusedOptions.OfSampler(study.Settings, model));
        study.Warn(Misfit.Warnings(study, model, maximum));
        Posteriors.WarnUnconstrained(study, model, maximum.Theta);

        int mostDraws = Math.Clamp(2_000_000 / plan.Rows.Count, 1000, 200_000);
        Posterior? posterior = study.Settings.Sampler == PosteriorMethod.None ? null : Posteriors.Of(model, study.Settings);
        if (posterior is not null)
            Posteriors.Report(study, model, posterior, maximum);
        study.Warn(plan.Doubts(posterior?.Centre() ?? maximum.Theta));
        double[][]? thetas = posterior?.Thetas(mostDraws);
        IReadOnlyList<DerivedResult> derived = thetas is null ? [] : plan.Derive(study.DrawsOf(thetas), study.Settings.Level);
        Forecast[]? byPosterior = thetas is null ? null : ByPosterior(study, plan, thetas, derived);
        Forecast[]? byBootstrap = ByBootstrap(study, model, plan, maximum, mostDraws);
        PlannedSurvey Row(PlannedRow row, int i) =>
            new()
            {
                Name = row.Name,
                TimeHr = row.Hours,
                Posterior = byPosterior?[i],
                Bootstrap = byBootstrap?[i],
            };
        return new PlanResult(study, model.Parameters.DescribePriors(), plan)
        {
            Surveys = [.. plan.Rows.Select(Row)],
            Derived = derived,
        };
    }

    private static Forecast[] ByPosterior(Study study, IPlan plan, double[][] thetas, IReadOnlyList<DerivedResult> derived)
    {
        Forecast[] forecasts = Forecasts(study, plan, thetas, meanMayExist: true);
        foreach (IGrouping<int?, DerivedResult> own in derived.Where(one => one.Row is not null).GroupBy(one => one.Row))
            forecasts[own.Key!.Value].Derived = [.. own];
        if (forecasts.Any(forecast => forecast.FirstDetectionHr.Mean is null))
        {
            study.Warn(
                "no-mean-wait",
                "The posterior allows rates so near zero that the time to a first detection has no usable mean. Quote "
                    + "its median and 95% bound."
            );
        }

        return forecasts;
    }

    // Normal draws come arbitrarily near a rate of zero, so under the bootstrap the mean wait is always infinite.
    private static Forecast[]? ByBootstrap(Study study, IModel model, IPlan plan, MaximumLikelihood maximum, int mostDraws)
    {
        int draws = study.Settings.BootstrapDraws ?? IBootstrap.DefaultDraws;
        IBootstrap? bootstrap = maximum.IsComplete
            ? model.Findings.Bootstrap(maximum, draws, study.Random(Purpose.Bootstrap))
            : null;
        return bootstrap is null ? null : Forecasts(study, plan, bootstrap.Thetas(mostDraws), meanMayExist: false);
    }

    private static Forecast[] Forecasts(Study study, IPlan plan, double[][] thetas, bool meanMayExist) =>
        plan.Predict(study.DrawsOf(thetas), (i, counts) =>
        {
            AnalysisSettings settings = study.Settings;
            double hours = plan.Rows[i].Hours;
            SplitForecast Split(int parts) => new() { Sessions = parts, PDetection = 1 - counts.ChanceOfNoneIn(parts) };
            study.Advance(0.5 / plan.Rows.Count);
            return new Forecast
            {
                ExpectedBursts = counts.Mean,
                MedianExpectedBursts = counts.MedianOfMean,
                BurstsInterval = Interval.EqualTailed(counts.Quantile, settings.Level),
                PDetection = 1 - counts.Cdf(0),
                FirstDetectionHr = new WaitingTime
                {
                    Mean = meanMayExist ? hours * counts.MeanWait() : null,
                    Median = hours * counts.DurationFor(1, 0.5),
                    Q95 = hours * counts.DurationFor(1, 0.95),
                },
                TimeNeededHr = hours * counts.DurationFor(settings.Detections, settings.DetectionProbability),
                Splits = plan.Rows[i].GainsBySplitting ? [.. SplitsShown.Select(Split)] : null,
                Thetas = thetas,
            };
        });
}
