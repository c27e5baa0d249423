using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Analyses.Compare;

/// <summary>Priors and models against the first of them.</summary>
internal static class CompareAnalysis
{
    // A standard error from eight values is itself uncertain by over a quarter.
    private const int FewGroups = 8;

    public static CompareResult Run(Study study, IReadOnlyList<ModelChoice> choices)
    {
        study.RequirePosterior("compare");
        IModel[] models = Alternatives.ModelsOf(study, choices);
        study.Warn(models.SelectMany(model => model.Findings.OfData()));
        Candidate[] all = Array.ConvertAll(models, model => Fit(study, model, shareOfWork: 1.0 / models.Length));
        study.Warn(SharedWarnings.Of([.. all.Select(own => (own.Model.Parameters.Choice.Name, own.Warnings))]));
        study.Warn(UnusedOptions.OfSampler(study.Settings, models));
        study.Warn(UnusedOptions.OfBootstrap(study.Settings, "compare"));
        WarnIfTheBestMisfits(study, all);

        int groups = models[0].Groups.Count;
        if (groups < FewGroups)
        {
            study.Warn(
                "few-groups",
                $"With {Prose.Count(groups, "group")}, the errors of the leave-one-out scores, which come from the scatter among "
                    + "groups, can be far too small. Compare by the evidence, or split the data into more groups."
            );
        }

        ComparedModel[] rows = [.. all.Select(candidate => Against(all[0], candidate))];
        study.Warn(Conjectures.Warnings(rows));
        return new CompareResult(study) { Models = rows, Verdict = [.. CompareVerdict.Of(rows, study.Settings.Level)] };
    }

    private static Candidate Fit(Study study, IModel model, double shareOfWork)
    {
        Posterior posterior = Posteriors.Of(model, study.Settings);
        MaximumLikelihood maximum = posterior.Maximise();
        Study aside = study.Aside();
        PosteriorReport report = Posteriors.Report(aside, model, posterior, maximum);
        Posteriors.WarnUnconstrained(aside, model, posterior.Centre());
        WithoutGroup[] leftOut = new LeaveOneOut(study, model, posterior, withMedians: false).Run(shareOfWork);
        double[]? scores = leftOut.All(one => one.Elpd is not null) ? [.. leftOut.Select(one => one.Elpd!.Value)] : null;
        return new Candidate(model, maximum, report, scores, new PriorWidths(study, model, posterior), aside.Warnings);
    }

    // A comparison ranks the alternatives, and would not show that all of them are wrong.
    private static void WarnIfTheBestMisfits(Study study, Candidate[] all)
    {
        Candidate best = all.MaxBy(candidate => candidate.Report.Evidence?.Value ?? double.NegativeInfinity)!;
        if (!best.Maximum.Converged || new Misfit(study, best.Model, best.Maximum.Theta) is not { Failed.Count: > 0 } misfit)
            return;
        string which = best.Report.Evidence is null || all.Length == 1 ? "" : ", which has the highest evidence,";
        study.Warn(
            WarningCodes.Misfit,
            $"The model {best.Model.Parameters.Choice.Name.Quoted()}{which} does not fit these data. {misfit.Faults} Fit it "
                + "alone to see what to try."
        );
    }

    /// <summary>The standard error of a sum over groups; none for a single group.</summary>
    private static double? ErrorOfSum(double[]? scores) =>
        scores?.Length > 1 ? Math.Sqrt(scores.Length * scores.Variance()) : null;

    private static ComparedModel Against(Candidate first, Candidate own)
    {
        double[]? differences =
            own.Scores is null || first.Scores is null ? null : [.. own.Scores.Zip(first.Scores, (x, y) => x - y)];
        double? logBayesFactor = own.Report.Evidence?.Value - first.Report.Evidence?.Value;
        return new ComparedModel(own.Model, own.Report)
        {
            HasPriorConflict = own.Warnings.Any(warning => warning.Code == PriorWarnings.ConflictCode),
            LogBayesFactor = logBayesFactor,
            WidthSensitivities = logBayesFactor is null
                ? []
                : [.. Unshared(own, first, sign: 1), .. Unshared(first, own, sign: -1)],
            ElpdLoo = own.Scores?.Sum(),
            ElpdLooSe = ErrorOfSum(own.Scores),
            ElpdDifference = differences?.Sum(),
            ElpdDifferenceSe = ErrorOfSum(differences),
            Shifts = first.Model.Parameters.Free.Where(p => own.Centre(p.Name) is not null).ByName(Shift),
        };

        double Shift(Parameter p)
        {
            MarginalPosterior reference = first.Report.Source[p];
            double centre = own.Centre(p.Name)!.Value;
            centre += p.TurnsToward(centre, reference.Median);
            return (p.Working(centre) - p.Working(reference.Median)) / reference.Spread();
        }
    }

    // The width of a prior that both models have cancels from their Bayes factor.
    private static IEnumerable<WidthSensitivity> Unshared(Candidate owner, Candidate other, int sign) =>
        from parameter in owner.Widths.Flat
        where $"{owner.PriorOf(parameter.Name)}" != $"{other.PriorOf(parameter.Name)}"
        select new WidthSensitivity
        {
            Model = owner.Model.Parameters.Choice.Name,
            Parameter = parameter.Name,
            Half = sign * owner.Widths.ChangeInEvidence(parameter, 0.5),
            Twice = sign * owner.Widths.ChangeInEvidence(parameter, 2),
        };

    private sealed record Candidate(
        IModel Model,
        MaximumLikelihood Maximum,
        PosteriorReport Report,
        double[]? Scores,
        PriorWidths Widths,
        IReadOnlyList<Warning> Warnings
    )
    {
        public Prior? PriorOf(string name) => Model.Parameters.Choice.Priors.GetValueOrDefault(name);

        public double? Centre(string name) => Report.Parameters.GetValueOrDefault(name)?.Median ?? PriorOf(name)?.Support.Low;
    }
}
