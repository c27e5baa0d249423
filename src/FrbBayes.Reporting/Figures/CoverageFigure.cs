namespace FrbBayes.Reporting.Figures;

/// <summary>The coverage of each kind of interval.</summary>
internal static class CoverageFigure
{
    public static Figure? Of(CoverageResult result)
    {
        Coverage[] coverages =
        [
            .. from model in result.Models.Index()
            from parameter in model.Item.Parameters
            from kind in parameter.Value.Intervals.All.Index()
            let found = kind.Item.Value
            where found is not null
            select new Coverage(parameter.Key, model.Index, kind.Index, 100 * found.Coverage, 100 * found.CoverageError),
        ];
        if (coverages.Length == 0)
            return null;

        var figure = new Figure(
            "calibration",
            "How often each kind of interval held the truth, with two binomial standard errors. The dotted line is the "
                + "nominal level.",
            Style.Column
        );
        Axis kinds = Axis.Rows([.. new ByInterval<double>().All.Select(kind => kind.Kind)]);
        int models = result.Models.Count;
        foreach (IGrouping<string, Coverage> parameter in coverages.GroupBy(coverage => coverage.Parameter))
        {
            double[] ends = [100 * result.Level, parameter.Min(each => each.Range.Low), parameter.Max(each => each.Range.High)];
            Axis x = Axis.Around($"coverage of {parameter.Key.Shortened()} (%)", ends, margin: 0.1);
            Panel panel = figure.Stack(x, kinds, 4 * (12 + 6 * models));
            panel.VerticalLine(100 * result.Level, new Pen(Style.Grey, 1, Dashes.Dotted));
            foreach (Coverage coverage in parameter)
            {
                double row = coverage.Kind + 0.7 * (coverage.Model - (models - 1) / 2.0) / models;
                panel.Bar(row, coverage.Range, coverage.Percent, new Pen(Style.Nth(coverage.Model)));
            }
        }

        for (int i = 0; i < models; i++)
            figure.Legend.Add(result.Models[i].Name.Shortened(45), new Marker(Style.Nth(i), Size: 6));
        return figure;
    }

    private sealed record Coverage(string Parameter, int Model, int Kind, double Percent, double Error)
    {
        public Interval Range => new(Math.Max(Percent - 2 * Error, 0), Math.Min(Percent + 2 * Error, 100));
    }
}
