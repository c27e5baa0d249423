namespace FrbBayes.Reporting.Pages;

/// <summary>A check: each group's count and influence, and the model's own tables.</summary>
internal static class CheckPage
{
    public static Page Of(CheckResult result) =>
        new(
            $"Check of the model on {Page.DataOf(result)}",
            result.Findings,
            [Groups(result), .. DerivedTables.Of(result.Derived)],
            [new("", result.Priors)]
        );

    /// <summary>Under overdispersion the mean is inflated by a heavy tail, so people are shown the median.</summary>
    public static double? Expected(CheckResult result, GroupCheck group) =>
        result.Model.CountLaw.HasMultipliers ? group.MedianExpected : group.Expected;

    private static TextTable Groups(CheckResult result)
    {
        GroupCheck[] shown =
            result.Groups.Count <= Page.MostRows
                ? [.. result.Groups]
                : [.. result.Groups.OrderBy(group => group.PValue ?? 1).Take(Page.MostRows)];
        (string Name, Precision Precision)[] parameters =
        [
            .. result.Parameters.Select(pair => (pair.Key, new Precision(pair.Value.Interval))),
        ];
        string medians = string.Join(
            ", ",
            parameters.Select(p => $"{p.Name} = {p.Precision.Show(result.Parameters[p.Name].Median)}")
        );
        string[] Row(GroupCheck group) =>
            [
                group.Name,
                $"{group.Observed}",
                Expected(result, group).Show(2),
                group.Predicted is { } range ? Page.CountRange(range) : Prose.Absent,
                group.PValue.Show(2),
                .. parameters.Select(parameter => parameter.Precision.Show(group.Without?[parameter.Name])),
            ];
        return new TextTable(
            "Each group's count, and the posterior medians without it",
            [
                "group",
                "seen",
                result.Model.CountLaw.HasMultipliers ? "median\nexpected" : "expected",
                $"{result.Level.Percent()}\nrange",
                "p-value",
                .. parameters.Select(parameter => $"{parameter.Name}\nwithout"),
            ],
            [.. shown.Select(Row)],
            [
                .. medians.Length == 0 ? [] : (string[])[$"With every group: {medians}."],
                .. Page.CutNote(shown.Length, result.Groups.Count, "groups with the smallest p-values"),
            ]
        ).WithoutEmptyColumns();
    }
}
