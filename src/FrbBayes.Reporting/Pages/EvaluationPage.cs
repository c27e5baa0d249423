namespace FrbBayes.Reporting.Pages;

/// <summary>An evaluation: ln L and the total count at each point, and each group's count at the likeliest.</summary>
internal static class EvaluationPage
{
    public static Page Of(EvaluationResult result)
    {
        EvaluatedPoint best = result.Points.MaxBy(point => point.LogLikelihood)!;
        string[] Row(EvaluatedPoint point) =>
            [
                .. point.Values.Values.Select(value => value.Plain()),
                point.LogLikelihood.Decimals(3),
                (point.Expected?.Values.Where(count => !double.IsNaN(count)).Sum()).Show(),
            ];
        var points = new TextTable(
            "The log-likelihood at each point",
            [.. best.Values.Keys, "ln L", "bursts\nexpected"],
            [.. result.Points.Take(Page.MostRows).Select(Row)],
            [.. Page.CutNote(Page.MostRows, result.Points.Count, "first points")]
        );
        string values = Prose.List(best.Values.Select(pair => $"{pair.Key} = {pair.Value.Plain()}"), 20);
        return new Page(
            $"The model at {Prose.Count(result.Points.Count, "point")}, on {Page.DataOf(result)}",
            [$"The highest ln L among them is {best.LogLikelihood.Decimals(3)}, at {values}."],
            [points.WithoutEmptyColumns(), .. Counts(result.Groups, best.Expected)],
            [new("", result.Priors)]
        );
    }

    private static TextTable[] Counts(IReadOnlyList<ObservedGroup> groups, IReadOnlyDictionary<string, double>? expected)
    {
        if (expected is null)
            return [];
        string[] Row(ObservedGroup group) =>
            [group.Name, $"{group.Observed}", double.IsNaN(expected[group.Name]) ? Prose.Absent : expected[group.Name].Show()];
        return
        [
            new TextTable(
                "Each group's count at the likeliest point",
                ["group", "seen", "expected"],
                [.. groups.Take(Page.MostRows).Select(Row)],
                [.. Page.CutNote(Page.MostRows, groups.Count, "first groups")]
            ),
        ];
    }
}
