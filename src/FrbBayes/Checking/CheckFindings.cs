using FrbBayes.Comparing;
using FrbBayes.Fitting;
using FrbBayes.Model;

namespace FrbBayes.Checking;

/// <summary>Names the outliers, and what drives the result, in words.</summary>
internal sealed class CheckFindings(Study study, Posterior posterior, MaximumLikelihood maximum)
{
    private const double NotableShift = 0.5;
    private const int MostNamed = 3;

    private double Alpha => 1 - study.Settings.Level;

    public IEnumerable<string> OfCounts(GroupCheck[] groups)
    {
        GroupCheck[] tested = [.. groups.Where(group => group.PValue is not null).OrderBy(group => group.PValue)];
        if (tested.Length == 0)
            yield break;

        GroupCheck[] outliers = [.. tested.Where(group => group.PValue < Alpha)];
        if (outliers.Length == 0)
        {
            yield return $"No group's count is an outlier: the smallest p-value is {tested[0].PValue.Show(2)}, for "
                + $"{tested[0].Name}.";
            yield break;
        }

        IEnumerable<string> named = outliers.Select(group =>
            $"{group.Name} ({group.Observed} seen, {group.MedianExpected.Show(2)} expected, p = {group.PValue.Show(2)})"
        );
        yield return $"{(outliers.Length == 1 ? "One count is an outlier" : $"{outliers.Length} counts are outliers")}: "
            + $"{Prose.List(named, MostNamed)}. "
            + $"Chance alone gives up to {(Alpha * tested.Length).Show(2)} such among {Prose.Count(tested.Length, "group")}.";
        if (outliers.Length > Alpha * tested.Length && !posterior.Model.Parts.CountLaw.HasMultipliers)
            yield return "If the groups really differ, Poisson intervals are too narrow: compare with --overdispersion.";
    }

    public IEnumerable<string> OfFluxes(FluxTest? test)
    {
        if (test is not null)
        {
            yield return test.PValue < Alpha
                ? $"The {study.Data.Quantity} distribution does not follow the fitted law (p = {test.PValue.Show(2)}). Check "
                    + "the thresholds, or try --prior broken."
                : $"The {study.Data.Quantity} distribution is consistent with the fitted law (p = {test.PValue.Show(2)}).";
        }
    }

    public IEnumerable<string> OfGroups(SurveyGroup[] groups, GroupCheck[] checks)
    {
        Dictionary<Parameter, double> spreads = posterior.Model.Free.ToDictionary(p => p, posterior.Spread);
        (int Group, Parameter Parameter, double Shift)[] ranked =
        [
            .. (
                from g in Enumerable.Range(0, groups.Length)
                where checks[g].Without?.Count > 0
                select posterior
                    .Model.Free.Select(p =>
                        (g, p, Shift: (p.Working(checks[g].Without![p.Name]) - p.Working(posterior.Median(p))) / spreads[p])
                    )
                    .MaxBy(move => Math.Abs(move.Shift))
            ).OrderByDescending(move => Math.Abs(move.Shift)),
        ];
        if (ranked.Length == 0 || groups.Length < 2)
            yield break;

        if (Math.Abs(ranked[0].Shift) < NotableShift)
        {
            yield return "No single group drives the result: leaving one out moves no parameter by more than "
                + $"{Math.Abs(ranked[0].Shift).Show(2)} standard deviations.";
        }

        foreach (
            (int g, Parameter parameter, double shift) in ranked
                .Take(MostNamed)
                .Where(move => Math.Abs(move.Shift) >= NotableShift)
        )
        {
            yield return $"Without {groups[g].Name}, {parameter.Name} moves from {posterior.Median(parameter).Show()} to "
                + $"{checks[g].Without![parameter.Name].Show()} "
                + $"({shift.Signed(1)} standard deviations).";
        }

        foreach (string reversal in Reversals(ranked.Take(12).Select(move => groups[move.Group])).Take(MostNamed))
            yield return reversal;
    }

    public IEnumerable<string> OfBursts(BurstInfluence[] bursts) =>
        bursts
            .Take(1)
            .Select(burst =>
                $"The most influential burst is {burst.Name ?? "the one"} of {burst.Flux.Plain()} {study.Data.UnitLabel} in "
                + $"{burst.Survey}: "
                + $"without it the estimate of {burst.Parameter} is {burst.EstimateWithout.Show()} ({burst.Shift.Signed(1)} "
                + "standard errors)."
            );

    // The groups on which the verdict on b = 1.5 hangs.
    private IEnumerable<string> Reversals(IEnumerable<SurveyGroup> groups)
    {
        Parameter index = posterior.Model.Index;
        double? PValue(MaximumLikelihood fit) =>
            fit.StandardError(index) is null ? null : fit.Test(index, ModelParts.EuclideanIndex).PValue;
        if (PValue(maximum) is not { } whole)
            return [];
        return from left in groups
               let p = PValue(new MaximumLikelihood(posterior.Model.ProblemOf(LeaveOneOut.Without(posterior.Surveys, left))))
               where p is not null && p < Alpha != whole < Alpha
               select $"Without {left.Name}, b = 1.5 is {(whole < Alpha ? "no longer rejected" : "rejected")}: p goes from "
                   + $"{whole.Show(1)} to {p.Show(1)}.";
    }
}
