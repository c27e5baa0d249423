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

        var figure = new Figure("counts", "Each group's count beside what the model predicts for it.", Style.Column);
        figure.Legend.Add($"predicted, {result.Level.Percent()}", Style.PaleBlue);
        double most = counts.Max(count => Math.Max(count.Observed, Math.Max(count.Predicted.High, 1)));
        Axis bursts = Axis.Around("bursts", [0, most], most > 30 ? Scale.Count : Scale.Linear, margin: 0.04);
        bool inRows = counts.Length <= Page.MostRows;
        Panel panel = inRows ? DrawRows(figure, counts, bursts) : DrawBand(figure, counts, bursts);

        void Observed(string label, Marker marker, Count[] shown)
        {
            if (shown.Length == 0)
                return;
            double[] observed = Array.ConvertAll(shown, count => count.Observed);
            if (inRows)
                panel.Points(observed, Array.ConvertAll(shown, count => count.Row), marker);
            else
                panel.Points(Array.ConvertAll(shown, count => count.Expected), observed, marker with { Size = marker.Size - 2 });
            figure.Legend.Add(label, marker);
        }

        double rare = 1 - result.Level;
        bool IsOutlier(Count count) => count.Group.PValue < rare;
        Observed("observed", new Marker(Style.Ink), Array.FindAll(counts, count => !IsOutlier(count)));
        var diamond = new Marker(Style.Vermilion, Shape.Diamond, 6);
        Observed($"observed, p < {rare.Plain()}", diamond, Array.FindAll(counts, IsOutlier));
        return figure;
    }

    private static Panel DrawRows(Figure figure, Count[] counts, Axis bursts)
    {
        Axis names = Axis.Rows(Array.ConvertAll(counts, count => count.Group.Name.Shortened()));
        Panel panel = figure.Stack(bursts, names, 15 * counts.Length + 8);
        var expected = new Marker(Style.Blue, Shape.VerticalBar, 11);
        foreach (Count count in counts)
        {
            panel.Bar(count.Row, count.Predicted, null, new Pen(Style.PaleBlue, 9));
            panel.Points([count.Expected], [count.Row], expected);
        }

        figure.Legend.Add("expected", expected);
        return panel;
    }

    private static Panel DrawBand(Figure figure, Count[] counts, Axis bursts)
    {
        Axis x = Axis.Around("expected bursts", Array.ConvertAll(counts, count => count.Expected), Scale.Log);
        Panel panel = figure.Stack(x, bursts with { Label = "observed bursts" }, 230);
        int stride = 1 + counts.Length / 500;
        Count[] rising = [.. counts.OrderBy(count => count.Expected).Where((_, i) => i % stride == 0 || i == counts.Length - 1)];
        double[] expected = Array.ConvertAll(rising, count => count.Expected);
        panel.Band(expected, Array.ConvertAll(rising, count => count.Predicted), Style.PaleBlue);
        panel.Line(x.Steps(), x.Steps(), new Pen(Style.Blue));
        figure.Legend.Add("expected", new Pen(Style.Blue));
        return panel;
    }

    private sealed record Count(GroupCheck Group, double Row, double Expected)
    {
        public double Observed => Group.Observed;

        public Interval Predicted => Group.Predicted!.Value;
    }
}
