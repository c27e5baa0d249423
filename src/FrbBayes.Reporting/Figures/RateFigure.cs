using FrbBayes.Curves;
using ScottPlot;

namespace FrbBayes.Reporting.Figures;

/// <summary>
/// The first figure of Lawrence et al. (2017): the cumulative rate against flux, with each survey's own estimate.
/// </summary>
internal static class RateFigure
{
    public static Figure? Of(FitResult fit)
    {
        if (!fit.Model.HasRate)
            return null;

        var curves = new RateCurves(fit);
        string level = fit.Level.Percent(),
            quantity = fit.Study.Data.Quantity,
            points = curves.ArePooled ? "pooled surveys" : "single surveys";
        var figure = new Figure(
            "rate",
            $"The all-sky rate above each incident {quantity}. Points are the own estimates of {points}, at twice the "
                + "threshold and over the half-power area, "
                + $"with exact Poisson {level} intervals; arrows are upper limits. That custom leaves them above the fitted "
                + "line, by 2^b / (b ln 2) for a Gaussian beam.",
            Style.Column
        );

        double[] fluxes = curves.Fluxes,
            line = curves.Fitted ?? [.. curves.PosteriorBand?.Select(range => range.High) ?? []];
        IEnumerable<double> rates = curves.Surveys.SelectMany(survey =>
            new[] { survey.Interval.High, survey.Bursts > 0 ? survey.Interval.Low : survey.Interval.High / 6 }
        );
        Panel panel = figure.Stack(
            new Axis($"{quantity} S ({fit.FluxUnit})", new Interval(fluxes[0], fluxes[^1]), Scale.Log),
            Axis.Around("rate above S (/sky/day)", rates.Concat(line), Scale.Log),
            230
        );

        if (curves.PosteriorBand is { } posterior)
        {
            panel.Band(fluxes, posterior, Style.PaleBlue);
            figure.Legend.Add(Style.FillKey($"posterior, {level}", Style.PaleBlue));
        }

        if (curves.Euclidean is { } euclidean)
        {
            panel.Line(fluxes.Zip(euclidean), Style.Grey, LinePattern.Dotted);
            figure.Legend.Add(Style.LineKey("fit with b = 1.5", Style.Grey, LinePattern.Dotted));
        }

        if (curves.Fitted is { } fitted)
        {
            panel.Line(fluxes.Zip(fitted), Style.Vermilion);
            figure.Legend.Add(Style.LineKey("maximum likelihood", Style.Vermilion));
        }

        if (curves.BootstrapBand is { } bootstrap)
        {
            panel.Edges(fluxes, bootstrap, Style.Vermilion, LinePattern.DenselyDashed);
            figure.Legend.Add(Style.LineKey($"bootstrap, {level}", Style.Vermilion, LinePattern.DenselyDashed));
        }

        Surveys(panel, curves.Surveys);
        if (curves.Surveys.Any(survey => survey.Bursts > 0))
            figure.Legend.Add(Style.MarkerKey(points, Style.Ink));
        if (curves.Surveys.Any(survey => survey.Bursts == 0))
            figure.Legend.Add(Style.MarkerKey("upper limits", Style.Green, MarkerShape.FilledTriangleDown));
        return figure;
    }

    private static void Surveys(Panel panel, SurveyRate[] surveys)
    {
        double arrow = double.Exp10(16 * panel.Y.Plotted.Width / panel.Area.Height);
        foreach (SurveyRate survey in surveys)
        {
            (double flux, double top, bool isLimit) = (survey.Flux, survey.Interval.High, survey.Bursts == 0);
            Color colour = isLimit ? Style.Green : Style.Ink;
            panel.Line([(flux, isLimit ? top / arrow : survey.Interval.Low), (flux, top)], colour, width: 0.9f);
            panel.Points(
                [(flux, isLimit ? top / arrow : survey.Rate)],
                colour,
                isLimit ? MarkerShape.FilledTriangleDown : MarkerShape.FilledCircle,
                isLimit ? 5 : 4.5f
            );
            panel.Points(isLimit ? [(flux, top)] : [], colour, MarkerShape.HorizontalBar, 6);
        }
    }
}
