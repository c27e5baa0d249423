using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Check;

/// <summary>Whether the model fits, and what drives the result.</summary>
internal static class CheckAnalysis
{
    public static CheckResult Run(Study study, ModelChoice choice)
    {
        study.RequirePosterior("check");
        IModel model = study.ModelOf(choice);
        Posterior posterior = Posteriors.Of(model, study.Settings);
        MaximumLikelihood maximum = posterior.Maximise();
        study.Warn(model.Findings.OfData());
        study.Warn(UnusedOptions.OfSampler(study.Settings, model));
        study.Warn(UnusedOptions.OfBootstrap(study.Settings, "check"));
        Posteriors.WarnUnconstrained(study, model, maximum.Theta);
        PosteriorReport report = Posteriors.Report(study, model, posterior, maximum);

        GroupCheck[] groups = CheckGroups(study, model, posterior);
        var misfit = new Misfit(study, model, maximum.Converged ? maximum.Theta : posterior.Centre());
        if (misfit.Failed.Count > 0)
            study.Warn(WarningCodes.Misfit, "The model does not fit these data. The findings say how, and what to try.");

        DerivedResult[] derived =
        [
            .. misfit.Tests.Select(test => test.Record).OfType<object>().Select(record => new DerivedResult(record)),
            .. model.Findings.DeriveForCheck(new Fitted(maximum, posterior, study.Settings)),
        ];
        var findings = new CheckFindings(study, model, posterior, maximum);
        return new CheckResult(study, model, report)
        {
            Groups = groups,
            Derived = derived,
            Findings =
            [
                .. findings.OfCounts(groups),
                .. findings.OfTests(misfit),
                .. findings.OfGroups(groups),
                .. derived.SelectMany(result => result.Sentences),
            ],
        };
    }

    private static GroupCheck[] CheckGroups(Study study, IModel model, Posterior posterior)
    {
        IReadOnlyList<Group> groups = model.Groups;
        WithoutGroup[] leftOut = new LeaveOneOut(study, model, posterior, withMedians: true).Run(0.7);
        double[][] thetas = posterior.Thetas(Math.Clamp(4_000_000 / groups.Count, 500, 100_000));
        return model.Predict(groups, study.DrawsOf(thetas), (g, forecast) =>
        {
            study.Advance(0.3 / groups.Count);
            CountForecast? counts = groups[g].IsTimed ? forecast : null;
            return new GroupCheck
            {
                Name = groups[g].Name,
                Observed = groups[g].Bursts,
                Expected = counts?.Mean,
                MedianExpected = counts?.MedianOfMean,
                Predicted = counts is null ? null : Interval.EqualTailed(counts.Quantile, study.Settings.Level),
                PValue = counts is null ? null : PValue(counts, groups[g].Bursts),
                ElpdLoo = leftOut[g].Elpd,
                Without = leftOut[g].Medians,
                Method = leftOut[g].WasReweighted ? "reweighted" : "refit",
            };
        });
    }

    private static double PValue(CountForecast counts, int observed) =>
        Math.Clamp(2 * Math.Min(counts.Cdf(observed), 1 - counts.Cdf(observed - 1)), counts.Resolution, 1);
}
