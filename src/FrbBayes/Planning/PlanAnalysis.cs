using FrbBayes.CountLaws;
using FrbBayes.Fitting;
using FrbBayes.Model;

namespace FrbBayes.Planning;

/// <summary>What planned surveys would detect, by the posterior and by the paper's bootstrap.</summary>
internal static class PlanAnalysis
{
    public static PlanResult Run(Study study, PriorSet priors, IReadOnlyList<Survey> planned)
    {
        (RateModel model, AnalysisSettings settings) = (study.ModelOf(priors), study.Settings);
        Validate(model, planned);
        var maximum = new MaximumLikelihood(model.ProblemOf(study.Data.Surveys));
        study.Warn(DataWarnings.Of(study.Data, model, maximum.Theta));

        int mostDraws = Math.Clamp(2_000_000 / planned.Count, 1000, 200_000);
        Forecast[]? byPosterior = null,
            byBootstrap = null;
        if (settings.Sampler != PosteriorMethod.None)
        {
            var posterior = new Posterior(model, study.Data.Surveys, settings);
            FitAnalysis.Report(study, posterior, maximum);
            byPosterior = Forecasts(study, model, planned, posterior.Thetas(mostDraws), meanMayExist: true);
            if (byPosterior.Any(forecast => forecast.FirstDetectionHr.Mean is null))
            {
                study.Warn(
                    "no-mean-wait",
                    "The posterior allows rates so near zero that the time to a first detection has no usable mean. Quote "
                        + "its median and 95% bound."
                );
            }
        }

        // Normal draws come arbitrarily near a rate of zero, so under the bootstrap the mean wait is always infinite.
        if (
            maximum.IsComplete
            && Bootstrap.Draw(
                maximum,
                settings.BootstrapDraws ?? FitAnalysis.DefaultBootstrapDraws,
                study.Random(Purpose.Bootstrap)
            )
                is { } bootstrap
        )
        {
            byBootstrap = Forecasts(study, model, planned, bootstrap.Thetas(mostDraws), meanMayExist: false);
        }

        return new PlanResult(study, model.DescribePriors())
        {
            Surveys =
            [
                .. planned.Select(
                    (survey, i) =>
                        new PlannedSurvey
                        {
                            Name = survey.Name,
                            TimeHr = survey.TimeHours!.Value,
                            Posterior = byPosterior?[i],
                            Bootstrap = byBootstrap?[i],
                        }
                ),
            ],
        };
    }

    private static void Validate(RateModel model, IReadOnlyList<Survey> planned)
    {
        SurveyRules.Enforce(planned);
        var problems = new Problems();
        if (!model.HasRate)
            problems.Add("A plan needs the rate, and no survey in the data has a known time. Add one that has.");
        problems.AddRange(
            planned
                .Where(survey => !survey.IsTimed)
                .Select(survey => $"The planned survey {survey.Name.Quoted()} has an unknown time. Give it one.")
        );
        problems.AddRange(model.Lacks(planned).Select(lack => $"In the planned surveys: {lack}"));
        problems.ThrowIfAny();
    }

    private static Forecast[] Forecasts(
        Study study,
        RateModel model,
        IReadOnlyList<Survey> planned,
        double[][] thetas,
        bool meanMayExist
    )
    {
        AnalysisSettings settings = study.Settings;
        return ExpectedCounts.Summarise(
            model,
            [.. planned.Select(survey => new[] { survey })],
            thetas,
            settings.Threads,
            (i, expected) =>
            {
                var counts = new CountForecast(
                    model.Parts.CountLaw,
                    thetas,
                    expected,
                    History(study.Data, model, planned[i].Group, thetas)
                );
                double hours = planned[i].TimeHours!.Value;
                study.Advance(0.5 / planned.Count);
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
                };
            }
        );
    }

    // A planned survey that joins an existing group inherits what is known of that group's multiplier.
    private static GroupHistory[]? History(Dataset data, RateModel model, string? groupName, double[][] thetas)
    {
        if (groupName is null || !model.Parts.CountLaw.HasMultipliers)
            return null;
        var group = new SurveyGroup(groupName, [.. data.Surveys.Where(survey => survey.IsIn(groupName))]);
        return ExpectedCounts.Summarise(model, [group.Surveys], thetas, 1, (_, expected) =>
            Array.ConvertAll(expected, mu => new GroupHistory(group.TimedBursts, mu))
        )[0];
    }
}
