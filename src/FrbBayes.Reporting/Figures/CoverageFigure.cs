namespace FrbBayes.Reporting.Figures;

/// <summary>The coverage of each kind of interval.</summary>
internal static class CoverageFigure
{
    private static readonly string[] Kinds = [.. new ByInterval<double>().All.Select(kind => kind.Kind)];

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

        return Figure.Of(
            "calibration",
            "How often each kind of interval held the truth, with two binomial standard errors.",
            [.. coverages.GroupBy(coverage => coverage.Parameter).Select(parameter => PanelOf(result, [.. parameter]))]
        );
    }

    private static Panel PanelOf(CoverageResult result, Coverage[] coverages)
    {
        string name = coverages[0].Parameter;
        int models = result.Models.Count;
        double nominal = 100 * result.Level;
        double[] ends = [nominal, coverages.Min(each => each.Range.Low), coverages.Max(each => each.Range.High)];
        Axis x = Axis.Around("Coverage of " + new Symbols(result).Of(name.Shortened()), ends, margin: 0.1) with { Unit = "%" };
        var panel = new Panel(name, x, Axis.Rows(Kinds), Kinds.Length * (10 + 6 * models));
        panel.VerticalLine("nominal", nominal, Style.Reference.Dotted);
        foreach (Coverage coverage in coverages)
        {
            // The colour tells the kind of interval, as in other figures, so models differ by their markers.
            bool isPosterior = Kinds[coverage.Kind] == "posterior";
            Look look = (isPosterior ? Style.Posterior : Style.Likelihood).Marked(Style.NthMarker(coverage.Model), 5.5f);
            double row = coverage.Kind + 0.7 * (coverage.Model - (models - 1) / 2.0) / models;
            var point = new Datum(coverage.Percent, row) { XRange = coverage.Range, Label = Kinds[coverage.Kind] };
            panel.Points(result.Models[coverage.Model].Name.Shortened(45), [point], look, inLegend: models > 1);
        }

        return panel;
    }

    private sealed record Coverage(string Parameter, int Model, int Kind, double Percent, double Error)
    {
        public Interval Range => new(Math.Max(Percent - 2 * Error, 0), Math.Min(Percent + 2 * Error, 100));
    }
}
