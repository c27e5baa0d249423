using FrbBayes.Inference.Fitting;

namespace FrbBayes.Analyses.Compare;

/// <summary>A comparison's conclusion, in words.</summary>
internal static class CompareVerdict
{
    // A shift or a change of width beyond these would alter how a result is quoted.
    private const double NotableShift = 0.5;
    private const double NotableWidening = 1.5;

    public static IEnumerable<string> Of(IReadOnlyList<ComparedModel> models, double level)
    {
        if (models.Count < 2)
        {
            string second = models[0].Name == "default" ? "jeffreys" : "default";
            return [$"There is one alternative, and nothing to compare it with. Name a second, such as {second}."];
        }

        ComparedModel[] rejected = Rejection.Among(models);
        ComparedModel[] tenable = [.. models.Except(rejected)];
        string?[] sentences =
        [
            Conjectures.Verdict(models),
            Rejected(rejected, tenable),
            Dependence(tenable),
            Headline(tenable, level),
            Evidence(models),
        ];
        return sentences.OfType<string>();
    }

    private static string? Rejected(ComparedModel[] rejected, ComparedModel[] tenable)
    {
        if (rejected.Length == 0)
            return null;
        string names = Prose.List(rejected.Select(model => model.Name), rejected.Length);
        return $"The data reject {names}, which leaves {Prose.List(tenable.Select(model => model.Name), tenable.Length)}.";
    }

    private static string? Dependence(ComparedModel[] models)
    {
        ComparedModel first = models[0];
        Change[] changes =
        [
            .. from model in models.Skip(1)
               from parameter in first.Model.Parameters.Free
               where model.Parameters.ContainsKey(parameter.Name) && !parameter.IsCircular
               select Change.Between(first, model, parameter),
        ];
        if (changes.Length == 0)
            return null;

        Change moved = changes.MaxBy(change => Math.Abs(change.Shift))!;
        Change resized = changes.MaxBy(change => change.Resizing)!;
        List<string> notable = [];
        if (Math.Abs(moved.Shift) > NotableShift)
            notable.Add($"{moved.Model.Name} moves {moved.Name} by {moved.Shift.Signed(1)} standard deviations");
        if (resized.Resizing > NotableWidening)
        {
            notable.Add(
                $"{resized.Model.Name} {(resized.Widening > 1 ? "widens" : "narrows")} {resized.Name} from "
                    + $"{first.Parameters[resized.Name].Interval.Show()} "
                    + $"to {resized.Model.Parameters[resized.Name].Interval.Show()}"
            );
        }

        return notable.Count > 0
            ? $"The conclusions depend on the prior: {string.Join(", and ", notable)}."
            : "The estimates hardly depend on the prior: no free parameter's median moves by more than "
                + $"{Math.Abs(moved.Shift).Decimals(2)} standard deviations.";
    }

    private static double Width(ComparedModel model, Parameter parameter) =>
        model.Parameters[parameter.Name].Interval.Map(parameter.Working).Width;

    private static string? Headline(ComparedModel[] models, double level)
    {
        if (models[0].Model.Parameters.Headline is not { NullValue: { } value, Name: var name })
            return null;
        ILookup<bool, string> allows = models
            .Where(model => model.Parameters.ContainsKey(name))
            .ToLookup(model => model.Parameters[name].Interval.Contains(value), model => model.Name);
        return allows.Count == 2
            ? $"{name} = {value.Plain()} lies inside the {level.Percent()} interval under {Prose.List(allows[true])}, but not "
                + $"under {Prose.List(allows[false])}."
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
        ComparedModel best = ranked[0];
        ComparedModel rival = best != models[0] && models[0].LogEvidence is not null ? models[0] : ranked[1];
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

    /// <summary>How one parameter's posterior differs from the first model's.</summary>
    private sealed record Change(ComparedModel Model, string Name, double Shift, double Widening)
    {
        public double Resizing => Math.Max(Widening, 1 / Widening);

        public static Change Between(ComparedModel first, ComparedModel model, Parameter parameter)
        {
            double Median(ComparedModel own) => parameter.Working(own.Parameters[parameter.Name].Median);
            double shift = (Median(model) - Median(first)) / first.Source[parameter].Spread();
            return new Change(model, parameter.Name, shift, Width(model, parameter) / Width(first, parameter));
        }
    }
}
