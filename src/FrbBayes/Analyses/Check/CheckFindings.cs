using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Check;

/// <summary>Names the outliers, and what drives the result, in words.</summary>
internal sealed class CheckFindings(Study study, IModel model, Posterior posterior, MaximumLikelihood maximum)
{
    private const double NotableShift = 0.5;
    private const int MostNamed = 3;

    private double Alpha => 1 - study.Settings.Level;

    public IEnumerable<string> OfCounts(GroupCheck[] groups)
    {
        GroupCheck[] tested = [.. groups.Where(group => group.PValue is not null).OrderBy(group => group.PValue)];
        if (tested.Length == 0)
            yield break;

        // Among many groups some p-values are small by chance. By Benjamini and Hochberg's (1995) rule, chance makes on average
        // no more than a share α of the outliers that are named.
        int outliers = tested.Length;
        while (outliers > 0 && tested[outliers - 1].PValue >= Alpha * outliers / tested.Length)
            outliers--;
        if (outliers == 0)
        {
            string chance = tested[0].PValue < Alpha ? $", as chance allows among {Prose.Count(tested.Length, "group")}" : "";
            yield return $"No group's count is an outlier: the smallest p-value is {tested[0].PValue.Show(2)}, for "
                + $"{tested[0].Name}{chance}.";
            yield break;
        }

        IEnumerable<string> named = tested[..outliers].Select(group =>
            $"{group.Name} ({group.Observed} seen, {group.MedianExpected.Show(2)} expected, p = {group.PValue.Show(2)})"
        );
        string howMany = outliers == 1 ? "one count is an outlier" : $"{outliers} counts are outliers";
        yield return $"Among {Prose.Count(tested.Length, "group")}, {howMany}: {Prose.List(named, MostNamed)}.";
    }

    /// <summary>Each test's verdict at the result's level, and then what to try.</summary>
    public IEnumerable<string> OfTests(Misfit misfit)
    {
        // However high the level, a test that raises the warning is shown to fail.
        double alpha = Math.Max(Alpha, Misfit.FalseAlarmRate);
        foreach (ModelTest test in misfit.Tests)
            yield return test.Verdict(alpha);
        ModelTest[] failed = [.. misfit.Tests.Where(test => test.PValue < alpha)];
        if (failed.Length > 0)
            yield return misfit.AdviceOn(failed);
    }

    public IEnumerable<string> OfGroups(GroupCheck[] checks)
    {
        double[] spreads = [.. model.Parameters.Free.Select(parameter => posterior[parameter].Spread())];
        Move[] ranked =
        [
            .. model
                .Groups.Where(group => checks[group.Index].Without?.Count > 0)
                .Select(group => LargestMove(group, checks[group.Index].Without!, spreads))
                .OrderByDescending(move => Math.Abs(move.Shift)),
        ];
        if (ranked.Length == 0 || checks.Length < 2)
            yield break;

        if (Math.Abs(ranked[0].Shift) < NotableShift)
        {
            yield return "No single group drives the result: leaving one out moves no parameter by more than "
                + $"{Math.Abs(ranked[0].Shift).Show(2)} standard deviations.";
        }

        foreach (Move move in ranked.Take(MostNamed).Where(move => Math.Abs(move.Shift) >= NotableShift))
        {
            yield return $"Without {move.Group.Name}, {move.Parameter.Name} moves "
                + $"{Prose.FromTo(posterior[move.Parameter].Median, move.Median)} ({move.Shift.Signed(1)} standard deviations).";
        }

        foreach (string reversal in Reversals(ranked.Take(12).Select(move => move.Group)).Take(MostNamed))
            yield return reversal;
    }

    private Move LargestMove(Group group, IReadOnlyDictionary<string, double> medians, double[] spreads)
    {
        Move Of(Parameter p, double spread) =>
            new(group, p, medians[p.Name], (p.Working(medians[p.Name]) - p.Working(posterior[p].Median)) / spread);
        return model.Parameters.Free.Zip(spreads, Of).MaxBy(move => Math.Abs(move.Shift))!;
    }

    // The groups on which the verdict on the model's headline value hangs.
    private IEnumerable<string> Reversals(IEnumerable<Group> groups)
    {
        if (model.Parameters.Headline is not { NullValue: { } value } parameter)
            yield break;
        double? PValue(MaximumLikelihood fit) => fit.StandardError(parameter) is null ? null : fit.Test(parameter, value).PValue;
        if (PValue(maximum) is not { } whole)
            yield break;

        foreach (Group group in groups)
        {
            if (PValue(new MaximumLikelihood(model.Without(group).Problem)) is { } p && (p < Alpha) != (whole < Alpha))
            {
                yield return $"Without {group.Name}, {parameter.Name} = {value.Plain()} is "
                    + $"{(whole < Alpha ? "no longer rejected" : "rejected")}: p goes {Prose.FromTo(whole, p, 1)}.";
            }
        }
    }

    /// <summary>The median that moves most without a group, and how far, in standard deviations.</summary>
    private sealed record Move(Group Group, Parameter Parameter, double Median, double Shift);
}
