using FrbBayes.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Model;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Comparing;

/// <summary>Priors and models against the first of them.</summary>
internal static class CompareAnalysis
{
    // A standard error from eight values is itself uncertain by over a quarter.
    private const int FewGroups = 8;

    public static CompareResult Run(Study study, IReadOnlyList<Alternative> alternatives)
    {
        study.RequirePosterior("compare");
        RateModel[] models = Models(study, alternatives);
        study.Warn(DataWarnings.Of(study.Data));
        SurveyGroup[] groups = SurveyGroup.Of(study.Data.Surveys);
        Candidate[] all = [.. alternatives.Zip(models, (alternative, model) =>
            {
                var posterior = new Posterior(model, study.Data.Surveys, study.Settings);
                IReadOnlyDictionary<string, ParameterSummary> marginals = FitAnalysis.Report(study, posterior, posterior.Maximise(), $"{alternative.Name}: ").Parameters;
                study.Warn(DataWarnings.OfTerms(model, study.Data.Surveys, posterior.Centre()).Select(found => found.Warning));
                LeftOut[] leftOut = new LeaveOneOut(study, posterior, withMedians: false).Run(groups, 1.0 / models.Length);
                double[]? scores = leftOut.All(one => one.Elpd is not null) ? [.. leftOut.Select(one => one.Elpd!.Value)] : null;
                return new Candidate(alternative, posterior, marginals, scores, new PriorWidths(study, alternative, posterior));
            })];

        if (groups.Length < FewGroups)
        {
            study.Warn(
                "few-groups",
                $"With {Prose.Count(groups.Length, "group")}, the errors of the leave-one-out scores, which come from the scatter among "
                    + "groups, can be far too small. Compare by the evidence, or split the data into more groups."
            );
        }

        ComparedModel[] rows = [.. all.Select(candidate => Against(all[0], candidate))];
        return new CompareResult(study) { Models = rows, Verdict = [.. CompareVerdict.Of(rows, study.Settings.Level)] };
    }

    /// <summary>The model of each alternative, or all their problems at once.</summary>
    public static RateModel[] Models(Study study, IReadOnlyList<Alternative> alternatives)
    {
        var problems = new Problems();
        if (alternatives.Count == 0)
            problems.Add("There are no alternatives. Give at least one set of priors.");
        RateModel[] models =
        [
            .. alternatives.Select(alternative => problems.Attempt(() => study.ModelOf(alternative.Priors))).OfType<RateModel>(),
        ];
        problems.ThrowIfAny();
        return models;
    }

    /// <summary>The standard error of a sum over groups; none for a single group.</summary>
    public static double? ErrorOfSum(double[]? scores) =>
        scores?.Length > 1 ? Math.Sqrt(scores.Length * scores.Variance()) : null;

    private static ComparedModel Against(Candidate first, Candidate own)
    {
        double[]? differences =
            own.Scores is null || first.Scores is null ? null : [.. own.Scores.Zip(first.Scores, (x, y) => x - y)];
        double? logBayesFactor = own.Posterior.Core.Evidence?.Value - first.Posterior.Core.Evidence?.Value;
        return new ComparedModel(own.Alternative.Name, own.Posterior, own.Marginals)
        {
            LogBayesFactor = logBayesFactor,
            WidthSensitivities = logBayesFactor is null
                ? []
                : [.. Unshared(own, first, sign: 1), .. Unshared(first, own, sign: -1)],
            ElpdLoo = own.Scores?.Sum(),
            ElpdLooSe = ErrorOfSum(own.Scores),
            ElpdDifference = differences?.Sum(),
            ElpdDifferenceSe = ErrorOfSum(differences),
            Shifts = first
                .Posterior.Model.Free.Where(p => own.Centre(p.Name) is not null)
                .ByName(p =>
                    (p.Working(own.Centre(p.Name)!.Value) - p.Working(first.Marginals[p.Name].Median)) / first.Posterior.Spread(p)
                ),
        };
    }

    // The width of a prior that both models have cancels from their Bayes factor.
    private static IEnumerable<WidthSensitivity> Unshared(Candidate owner, Candidate other, int sign) =>
        from parameter in owner.Widths.Flat
        where $"{owner.PriorOf(parameter.Name)}" != $"{other.PriorOf(parameter.Name)}"
        select new WidthSensitivity
        {
            Model = owner.Alternative.Name,
            Parameter = parameter.Name,
            Half = sign * owner.Widths.ChangeInEvidence(parameter, 0.5),
            Twice = sign * owner.Widths.ChangeInEvidence(parameter, 2),
        };

    private sealed record Candidate(
        Alternative Alternative,
        Posterior Posterior,
        IReadOnlyDictionary<string, ParameterSummary> Marginals,
        double[]? Scores,
        PriorWidths Widths
    )
    {
        public Prior? PriorOf(string name) => Alternative.Priors.ByName.GetValueOrDefault(name);

        public double? Centre(string name) => Marginals.GetValueOrDefault(name)?.Median ?? PriorOf(name)?.Support.Low;
    }
}
