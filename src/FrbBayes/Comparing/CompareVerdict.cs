using FrbBayes.Model;

namespace FrbBayes.Comparing;

/// <summary>A comparison's conclusion, in words.</summary>
internal static class CompareVerdict
{
    // A shift or a change of width beyond these would alter how a result is quoted.
    private const double NotableShift = 0.5,
        NotableWidening = 1.5;

    public static IEnumerable<string> Of(IReadOnlyList<ComparedModel> models, double level)
    {
        if (models.Count < 2)
            return ["There is one alternative, and nothing to compare it with. Name a second, such as default."];
        return ((string?[])[Dependence(models), Euclidean(models, level), Evidence(models)]).OfType<string>();
    }

    private static string? Dependence(IReadOnlyList<ComparedModel> models)
    {
        ComparedModel first = models[0];
        var changes = (
            from model in models.Skip(1)
            from parameter in first.Source.Model.Free
            where model.Parameters.ContainsKey(parameter.Name)
            let widening = model.Parameters[parameter.Name].Interval.Map(parameter.Working).Width
                / first.Parameters[parameter.Name].Interval.Map(parameter.Working).Width
            select (
                Model: model,
                parameter.Name,
                Shift: model.Shifts[parameter.Name],
                Widening: Math.Max(widening, 1 / widening),
                Widens: widening > 1
            )
        ).ToArray();
        if (changes.Length == 0)
            return null;

        var moved = changes.MaxBy(change => Math.Abs(change.Shift));
        var resized = changes.MaxBy(change => change.Widening);
        List<string> notable = [];
        if (Math.Abs(moved.Shift) > NotableShift)
            notable.Add($"{moved.Model.Name} moves {moved.Name} by {moved.Shift.Signed(1)} standard deviations");
        if (resized.Widening > NotableWidening)
        {
            notable.Add(
                $"{resized.Model.Name} {(resized.Widens ? "widens" : "narrows")} {resized.Name} from "
                    + $"{first.Parameters[resized.Name].Interval.Show()} "
                    + $"to {resized.Model.Parameters[resized.Name].Interval.Show()}"
            );
        }

        return notable.Count > 0
            ? $"The conclusions depend on the prior: {string.Join(", and ", notable)}."
            : "The estimates hardly depend on the prior: no free parameter's median moves by more than "
                + $"{Math.Abs(moved.Shift).Decimals(2)} standard deviations.";
    }

    private static string? Euclidean(IReadOnlyList<ComparedModel> models, double level)
    {
        ILookup<bool, string> allows = models
            .Where(model => model.Parameters.ContainsKey(ModelParts.IndexName))
            .ToLookup(
                model => model.Parameters[ModelParts.IndexName].Interval.Contains(ModelParts.EuclideanIndex),
                model => model.Name
            );
        return allows.Count == 2
            ? $"b = 1.5 lies inside the {level.Percent()} interval under {Prose.List(allows[true])}, but not under "
                + $"{Prose.List(allows[false])}."
            : null;
    }

    // The words are Kass and Raftery's (1995), whose scale is twice the log Bayes factor.
    private static string? Evidence(IReadOnlyList<ComparedModel> models)
    {
        ComparedModel[] ranked =
        [
            .. models.Where(model => model.LogEvidence is not null).OrderByDescending(model => model.LogEvidence),
        ];
        if (ranked.Length < 2)
            return null;
        ComparedModel best = ranked[0],
            rival = best != models[0] && models[0].LogEvidence is not null ? models[0] : ranked[1];
        double lead = best.LogEvidence!.Value - rival.LogEvidence!.Value;
        string strength = lead switch
        {
            < 1 => "barely prefers",
            < 3 => "prefers",
            < 5 => "strongly prefers",
            _ => "very strongly prefers",
        };
        return $"The evidence {strength} {best.Name} to {rival.Name} (ln Bayes factor {lead.Decimals(2)}).";
    }
}
