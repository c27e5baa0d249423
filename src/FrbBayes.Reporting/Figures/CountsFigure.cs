using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Figures;

/// <summary>Observed against predicted counts: a row for each group, or a scatter plot when there are many.</summary>
internal static class CountsFigure
{
    public static Figure? Of(CheckResult result)
    {
        Count[] counts =
        [
            .. result
                .Groups.Where(group => group.Predicted is not null)
                .Select((group, row) => new Count(group, row, CheckPage.Expected(result, group)!.Value)),
        ];
        if (counts.Length == 0)
            return null;

        double most = counts.Max(count => Math.Max(count.Observed, Math.Max(count.Predicted.High, 1)));
        Axis bursts = Axis.Around("Bursts", [0, most], most > 30 ? Scale.Count : Scale.Linear, 0.04) with { IsWhole = true };
        string predicted = $"predicted, {result.Level.Percent()}";
        bool inRows = counts.Length <= Page.MostRows;
        Panel panel = inRows ? Rows(counts, bursts, predicted) : Scatter(counts, bursts, predicted);

        Datum Observed(Count count) =>
            new(inRows ? count.Observed : count.Expected, inRows ? count.Row : count.Observed) { Label = count.Group.Name };
        double rare = 1 - result.Level;
        bool IsOutlier(Count count) => count.Group.PValue < rare;
        Look ordinary = Style.Observed.Marked(MarkerShape.FilledCircle, inRows ? 4.5f : 2.5f);
        Look outlying = Style.Observed.Marked(MarkerShape.OpenDiamond, inRows ? 7 : 5);
        panel.Points("observed", counts.Where(count => !IsOutlier(count)).Select(Observed), ordinary);
        panel.Points($"observed, p < {rare.Plain()}", counts.Where(IsOutlier).Select(Observed), outlying);
        return Figure.Of("counts", "Each group's count beside what the posterior predicts for it.", panel);
    }

    private static Panel Rows(Count[] counts, Axis bursts, string predicted)
    {
        Axis names = Axis.Rows(Array.ConvertAll(counts, count => count.Group.Name.Shortened()));
        var panel = new Panel("counts", bursts, names, 14 * counts.Length + 8);
        panel.Points(
            predicted,
            counts.Select(count => new Datum(double.NaN, count.Row) { XRange = count.Predicted, Label = count.Group.Name }),
            Style.Posterior.Shaded with { LineWidth = 9 }
        );
        panel.Points(
            "expected",
            counts.Select(count => new Datum(count.Expected, count.Row) { Label = count.Group.Name }),
            Style.Posterior.Marked(MarkerShape.VerticalBar, 11)
        );
        return panel;
    }

    private static Panel Scatter(Count[] counts, Axis bursts, string predicted)
    {
        Axis x = Axis.Around("Expected bursts", Array.ConvertAll(counts, count => count.Expected), Scale.Log);
        var panel = new Panel("counts", x, bursts with { Label = "Observed bursts" }, 230);
        int stride = 1 + counts.Length / 500;
        Count[] rising = [.. counts.OrderBy(count => count.Expected).Where((_, i) => i % stride == 0 || i == counts.Length - 1)];
        double[] expected = Array.ConvertAll(rising, count => count.Expected);
        panel.Band(predicted, expected, Array.ConvertAll(rising, count => count.Predicted), Style.Posterior.Shaded);
        panel.Line("expected", new Curve(x.Steps(), x.Steps()), Style.Posterior);
        return panel;
    }

    private sealed record Count(GroupCheck Group, double Row, double Expected)
    {
        public double Observed => Group.Observed;

        public Interval Predicted => Group.Predicted!.Value;
    }
}
