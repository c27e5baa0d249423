using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Figures;

/// <summary>Every kind of interval, side by side, for each parameter.</summary>
internal static class IntervalsFigure
{
    private static readonly Pen Likelihood = new(Style.Vermilion, 2);
    private static readonly Pen Bayesian = new(Style.Blue, 2);

    public static Figure? Of(FitResult fit)
    {
        string caption = $"{fit.Level.Percent()} intervals of every kind. An arrow marks an end that lies off the axis.";
        var figure = new Figure("intervals", caption, Style.Column);
        List<Row> drawn = [];
        foreach (Parameter parameter in fit.Model.Parameters.Free)
        {
            Row[] rows = RowsOf(fit.Mle.Parameters[parameter.Name], fit.Posterior?.Parameters[parameter.Name]);
            if (rows.Length == 0)
                continue;
            double[] ends = [];
            foreach (Row row in rows)
                ends = [.. ends, row.Range!.Value.Low, row.Range.Value.High, row.Centre ?? double.NaN];

            Axis names = Axis.Rows(Array.ConvertAll(rows, row => row.Name));
            Panel panel = figure.Stack(ParameterAxis.Around(parameter, ends), names, 14 * rows.Length + 6, leastLeft: 92);
            for (int i = 0; i < rows.Length; i++)
                panel.Bar(i, rows[i].Range!.Value, rows[i].Centre, rows[i].Pen);
            drawn.AddRange(rows);
        }

        if (drawn.Exists(row => row.Pen == Likelihood))
            figure.Legend.Add("maximum likelihood", new Marker(Likelihood.Colour, Size: 6));
        if (drawn.Exists(row => row.Pen == Bayesian))
            figure.Legend.Add("posterior median", new Marker(Bayesian.Colour, Size: 6));
        return drawn.Count > 0 ? figure : null;
    }

    private static Row[] RowsOf(ParameterEstimate mle, ParameterSummary? posterior)
    {
        Row[] rows =
        [
            new("Hessian (Wald)", mle.Wald, mle.Estimate, Likelihood),
            new("profile", mle.Profile, mle.Estimate, Likelihood),
            new("bootstrap", mle.Bootstrap, mle.Estimate, Likelihood),
            new("equal-tailed", posterior?.Interval, posterior?.Median, Bayesian),
            new("highest density", posterior?.Hdi, posterior?.Median, Bayesian),
        ];
        return Array.FindAll(rows, row => row.Range is not null);
    }

    private sealed record Row(string Name, Interval? Range, double? Centre, Pen Pen);
}
