using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Figures;

/// <summary>Every kind of interval, side by side, for each parameter.</summary>
internal static class IntervalsFigure
{
    private const string Likelihood = "maximum likelihood";
    private const string Posterior = "posterior median";

    public static Figure? Of(FitResult fit)
    {
        Panel[] panels = [.. fit.Model.Parameters.Free.Select(parameter => PanelOf(fit, parameter)).OfType<Panel>()];
        string caption = $"{fit.Level.Percent()} intervals of every kind. An arrow marks an end that lies off the axis.";
        return panels.Length > 0 ? Figure.Of("intervals", caption, panels) : null;
    }

    private static Panel? PanelOf(FitResult fit, Parameter parameter)
    {
        Row[] rows = RowsOf(fit.Mle.Parameters[parameter.Name], fit.Posterior?.Parameters[parameter.Name]);
        if (rows.Length == 0)
            return null;
        double[] ends = [];
        foreach (Row row in rows)
            ends = [.. ends, row.Range!.Value.Low, row.Range.Value.High, row.Centre ?? double.NaN];

        Axis x = ParameterAxis.Around(parameter, new Symbols(fit), ends);
        var panel = new Panel(parameter.Name, x, Axis.Rows(Array.ConvertAll(rows, row => row.Name)), 13 * rows.Length + 6);
        for (int i = 0; i < rows.Length; i++)
        {
            Look look = rows[i].Series == Posterior ? Style.Posterior : Style.Likelihood;
            var point = new Datum(rows[i].Centre ?? double.NaN, i) { XRange = rows[i].Range, Label = rows[i].Name };
            panel.Points(rows[i].Series, [point], look with { LineWidth = 1.8f, MarkerSize = 6 });
        }

        return panel;
    }

    private static Row[] RowsOf(ParameterEstimate mle, ParameterSummary? posterior)
    {
        Row[] rows =
        [
            new("Hessian (Wald)", mle.Wald, mle.Estimate, Likelihood),
            new("profile", mle.Profile, mle.Estimate, Likelihood),
            new("bootstrap", mle.Bootstrap, mle.Estimate, Likelihood),
            new("equal-tailed", posterior?.Interval, posterior?.Median, Posterior),
            new("highest density", posterior?.Hdi, posterior?.Median, Posterior),
        ];
        return Array.FindAll(rows, row => row.Range is not null);
    }

    private sealed record Row(string Name, Interval? Range, double? Centre, string Series);
}
