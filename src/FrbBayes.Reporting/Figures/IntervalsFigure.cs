using FrbBayes.Model;
using ScottPlot;

namespace FrbBayes.Reporting.Figures;

/// <summary>Every kind of interval, side by side, for each parameter.</summary>
internal static class IntervalsFigure
{
    public static Figure? Of(FitResult fit)
    {
        var figure = new Figure(
            "intervals",
            $"{fit.Level.Percent()} intervals of every kind. An arrow marks an end that lies off the axis.",
            Style.Column
        );
        HashSet<Color> used = [];
        foreach (Parameter parameter in fit.Model.Free)
        {
            (ParameterEstimate mle, ParameterSummary? posterior) = (
                fit.Mle.Parameters[parameter.Name],
                fit.Posterior?.Parameters[parameter.Name]
            );
            (string Name, Interval? Range, double? Centre, Color Colour)[] kinds =
            [
                ("Hessian (Wald)", mle.Wald, mle.Estimate, Style.Vermilion),
                ("profile", mle.Profile, mle.Estimate, Style.Vermilion),
                ("bootstrap", mle.Bootstrap, mle.Estimate, Style.Vermilion),
                ("equal-tailed", posterior?.Interval, posterior?.Median, Style.Blue),
                ("highest density", posterior?.Hdi, posterior?.Median, Style.Blue),
            ];
            kinds = Array.FindAll(kinds, kind => kind.Range is not null);
            if (kinds.Length == 0)
                continue;

            Axis x = ParameterAxes.Around(
                parameter,
                kinds.SelectMany(kind => new[] { kind.Range!.Value.Low, kind.Range.Value.High, kind.Centre ?? double.NaN })
            );
            Panel panel = figure.Stack(x, Axis.Rows([.. kinds.Select(kind => kind.Name)]), 15 * kinds.Length + 6, left: 92);
            foreach ((int row, (_, Interval? range, double? centre, Color colour)) in kinds.Index())
            {
                panel.Bar(row, range!.Value, centre, colour);
                used.Add(colour);
            }
        }

        if (used.Contains(Style.Vermilion))
            figure.Legend.Add(Style.MarkerKey("maximum likelihood", Style.Vermilion));
        if (used.Contains(Style.Blue))
            figure.Legend.Add(Style.MarkerKey("posterior median", Style.Blue));
        return used.Count > 0 ? figure : null;
    }
}
