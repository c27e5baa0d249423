using FrbBayes.Comparing;
using FrbBayes.Fitting;
using FrbBayes.Model;
using FrbBayes.Planning;

namespace FrbBayes.Checking;

/// <summary>Whether the model fits, and what drives the result.</summary>
internal static class CheckAnalysis
{
    public static CheckResult Run(Study study, PriorSet priors)
    {
        study.RequirePosterior("check");
        (RateModel model, IReadOnlyList<Survey> surveys) = (study.ModelOf(priors), study.Data.Surveys);
        var posterior = new Posterior(model, surveys, study.Settings);
        MaximumLikelihood maximum = posterior.Maximise();
        study.Warn(DataWarnings.Of(study.Data, model, maximum.Theta));
        IReadOnlyDictionary<string, ParameterSummary> marginals = FitAnalysis.Report(study, posterior, maximum).Parameters;

        SurveyGroup[] groups = SurveyGroup.Of(surveys);
        GroupCheck[] checks = CheckGroups(study, posterior, groups);
        FluxTest? fluxes = KolmogorovSmirnov.Test(
            model,
            surveys,
            maximum.IsComplete ? maximum.Theta : posterior.Centre(),
            study.Random(Purpose.Censoring)
        );
        BurstInfluence[] bursts = InfluentialBursts.Find(model, maximum, surveys, study.Settings.Threads);
        var findings = new CheckFindings(study, posterior, maximum);
        return new CheckResult(study, posterior, marginals)
        {
            Groups = checks,
            FluxTest = fluxes,
            InfluentialBursts = bursts,
            Findings =
            [
                .. findings.OfCounts(checks),
                .. findings.OfFluxes(fluxes),
                .. findings.OfGroups(groups, checks),
                .. findings.OfBursts(bursts),
            ],
        };
    }

    private static GroupCheck[] CheckGroups(Study study, Posterior posterior, SurveyGroup[] groups)
    {
        RateModel model = posterior.Model;
        LeftOut[] leftOut = new LeaveOneOut(study, posterior, withMedians: true).Run(groups, 0.7);
        double[][] thetas = posterior.Thetas(Math.Clamp(4_000_000 / groups.Length, 500, 100_000));
        return ExpectedCounts.Summarise(
            model,
            [.. groups.Select(group => group.Surveys)],
            thetas,
            study.Settings.Threads,
            (g, expected) =>
            {
                (SurveyGroup group, LeftOut without) = (groups[g], leftOut[g]);
                CountForecast? counts = group.IsTimed ? new(model.Parts.CountLaw, thetas, expected) : null;
                int observed = group.IsTimed ? group.TimedBursts : group.Surveys.Sum(survey => survey.BurstCount);
                study.Advance(0.3 / groups.Length);
                return new GroupCheck
                {
                    Name = group.Name,
                    Observed = observed,
                    Expected = counts?.Mean,
                    MedianExpected = counts?.MedianOfMean,
                    Predicted = counts is null ? null : Interval.EqualTailed(counts.Quantile, study.Settings.Level),
                    PValue = counts is null
                        ? null
                        : Math.Clamp(2 * Math.Min(counts.Cdf(observed), 1 - counts.Cdf(observed - 1)), 0, 1),
                    ElpdLoo = without.Elpd,
                    Without = without.Medians,
                    Method = without.WasReweighted ? "reweighted" : "refit",
                };
            }
        );
    }
}
