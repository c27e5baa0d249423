using ScottPlot;

namespace FrbBayes.Reporting.Figures;

/// <summary>The coverage of each kind of interval, and the ranks of a simulation-based calibration.</summary>
internal static class CalibrationFigures
{
    public static Figure? Of(CoverageResult result)
    {
        var rows = (
            from model in result.Models.Index()
            from parameter in model.Item.Parameters
            from kind in parameter.Value.Intervals.All.Index()
            where kind.Item.Value is not null
            select (
                Series: model.Index,
                Parameter: parameter.Key,
                Row: kind.Index,
                Share: 100 * kind.Item.Value!.Coverage,
                Error: 200 * kind.Item.Value.CoverageError
            )
        ).ToArray();
        if (rows.Length == 0)
            return null;

        var figure = new Figure(
            "calibration",
            "How often each kind of interval held the truth, with two binomial standard errors. The dotted line is the "
                + "nominal level.",
            Style.Column
        );
        Axis kinds = Axis.Rows([.. new ByInterval<double>().All.Select(kind => kind.Kind)]);
        int count = result.Models.Count;
        foreach (var parameter in rows.GroupBy(row => row.Parameter))
        {
            IEnumerable<double> ends = parameter
                .SelectMany(row => new[] { row.Share - row.Error, row.Share + row.Error })
                .Append(100 * result.Level);
            Panel panel = figure.Stack(
                Axis.Around($"coverage of {Figure.Shorten(parameter.Key)} (%)", ends, margin: 0.1),
                kinds,
                4 * (12 + 6 * count),
                left: 66
            );
            panel.VerticalLine(100 * result.Level, Style.Grey, LinePattern.Dotted);
            foreach (var row in parameter)
            {
                panel.Bar(
                    row.Row + 0.7 * (row.Series - (count - 1) / 2.0) / count,
                    new Interval(row.Share - row.Error, row.Share + row.Error),
                    row.Share,
                    Style.Nth(row.Series),
                    1.4f
                );
            }
        }

        figure.Legend.AddRange(result.Models.Select((model, i) => Style.MarkerKey(Figure.Shorten(model.Name, 45), Style.Nth(i))));
        return figure;
    }

    public static Figure Of(RankResult result)
    {
        var figure = new Figure(
            "calibration",
            "The distribution function of the truth's rank, less the uniform one. A calibrated sampler stays inside the band "
                + "99 times in 100.",
            Style.Column
        );
        double[] shares = [.. result.Band.Select((_, i) => i / (result.Band.Count - 1.0))];
        foreach ((string name, RankSummary ranks) in result.Ranks)
        {
            double reach = 1.1 * result.Band.Concat(ranks.EcdfDifference).Max(Math.Abs);
            Panel panel = figure.Stack(
                new Axis($"rank of the true {Figure.Shorten(name)}, as a share", new Interval(0, 1)),
                new Axis("ECDF − uniform", new Interval(-reach, reach)),
                100
            );
            panel.Band(shares, [.. result.Band.Select(half => new Interval(-half, half))], Style.PaleBlue);
            panel.Line(shares.Zip(ranks.EcdfDifference), ranks.Uniform ? Style.Blue : Style.Vermilion);
        }

        return figure;
    }
}
