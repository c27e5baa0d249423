using FrbBayes.Reporting.Pages;
using ScottPlot;

namespace FrbBayes.Reporting.Figures;

/// <summary>Observed against predicted counts: a row for each group, or a scatter plot when there are many.</summary>
internal static class CountsFigure
{
    public static Figure? Of(CheckResult result)
    {
        (GroupCheck Group, double Expected, bool IsOutlier)[] groups =
        [
            .. result
                .Groups.Where(group => group.Predicted is not null)
                .Select(group => (group, CheckPage.Expected(result, group)!.Value, group.PValue < 1 - result.Level)),
        ];
        if (groups.Length == 0)
            return null;

        var figure = new Figure("counts", "Each group's count beside what the model predicts for it.", Style.Column);
        double most = groups.Max(row => Math.Max(row.Group.Observed, Math.Max(row.Group.Predicted!.Value.High, 1)));
        Axis Counts(string label) => Axis.Around(label, [0, most], most > 30 ? Scale.Count : Scale.Linear, margin: 0.04);
        bool inRows = groups.Length <= Page.MostRows;
        Panel panel;
        if (inRows)
        {
            panel = figure.Stack(
                Counts("bursts"),
                Axis.Rows([.. groups.Select(row => Figure.Shorten(row.Group.Name))]),
                15 * groups.Length + 8,
                left: 135
            );
            foreach ((int row, (GroupCheck group, _, _)) in groups.Index())
                panel.Bar(row, group.Predicted!.Value, null, Style.PaleBlue, width: 9);
            panel.Points(groups.Select((row, i) => (row.Expected, (double)i)), Style.Blue, MarkerShape.VerticalBar, 11);
            figure.Legend.AddRange([
                Style.FillKey($"predicted, {result.Level.Percent()}", Style.PaleBlue),
                Style.MarkerKey("expected", Style.Blue, MarkerShape.VerticalBar),
            ]);
        }
        else
        {
            panel = figure.Stack(
                Axis.Around("expected bursts", groups.Select(row => row.Expected), Scale.Log),
                Counts("observed bursts"),
                230
            );
            (GroupCheck Group, double Expected, bool)[] rising =
            [
                .. groups
                    .OrderBy(row => row.Expected)
                    .Where((_, i) => i % (1 + groups.Length / 500) == 0 || i == groups.Length - 1),
            ];
            panel.Band(
                [.. rising.Select(row => row.Expected)],
                [.. rising.Select(row => row.Group.Predicted!.Value)],
                Style.PaleBlue
            );
            panel.Line(ParameterAxes.Along(panel.X).Select(x => (x, x)), Style.Blue);
            figure.Legend.AddRange([
                Style.FillKey($"predicted, {result.Level.Percent()}", Style.PaleBlue),
                Style.LineKey("expected", Style.Blue),
            ]);
        }

        foreach (var kind in groups.Index().GroupBy(row => row.Item.IsOutlier).OrderBy(kind => kind.Key))
        {
            (Color colour, MarkerShape shape) = kind.Key
                ? (Style.Vermilion, MarkerShape.FilledDiamond)
                : (Style.Ink, MarkerShape.FilledCircle);
            panel.Points(
                kind.Select(row =>
                    inRows ? ((double)row.Item.Group.Observed, (double)row.Index) : (row.Item.Expected, row.Item.Group.Observed)
                ),
                colour,
                shape,
                (inRows ? 5 : 3) + (kind.Key ? 2 : 0)
            );
            figure.Legend.Add(
                Style.MarkerKey(kind.Key ? $"observed, p < {(1 - result.Level).Plain()}" : "observed", colour, shape)
            );
        }

        return figure;
    }
}
