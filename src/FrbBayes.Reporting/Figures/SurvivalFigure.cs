using FrbBayes.Curves;
using ScottPlot;

namespace FrbBayes.Reporting.Figures;

/// <summary>The second figure of Lawrence et al. (2017): the survival function of recorded flux, fitted and observed.</summary>
internal static class SurvivalFigure
{
    public static Figure? Of(FitResult fit)
    {
        if (fit.Study.Data.Surveys.All(survey => survey.Bursts.Count == 0) || (!fit.Maximum.IsComplete && fit.Posterior is null))
            return null;

        var curves = new SurvivalCurves(fit);
        (double[] fluxes, int n, string level, string quantity) = (
            curves.Fluxes,
            curves.Bursts.Length,
            fit.Level.Percent(),
            fit.Study.Data.Quantity
        );
        var figure = new Figure(
            "survival",
            $"The share of bursts recorded above each {quantity}, with pointwise {level} envelopes for a sample like this "
                + "one. Ticks along the bottom are the surveys' thresholds.",
            Style.Column
        );
        var y = new Axis("share of bursts above S", new Interval(0.25 / n, 1.35), Scale.Log);
        Panel panel = figure.Stack(
            new Axis($"recorded {quantity} S ({fit.FluxUnit})", new Interval(fluxes[0], fluxes[^1]), Scale.Log),
            y,
            230
        );

        if (curves.Envelope is { } envelope)
        {
            panel.Band(fluxes, envelope, Style.PaleBlue);
            figure.Legend.Add(Style.FillKey($"fit, {level}", Style.PaleBlue));
        }

        if (curves.EuclideanEnvelope is { } euclidean)
        {
            panel.Edges(fluxes, euclidean, Style.Vermilion, LinePattern.DenselyDashed);
            figure.Legend.Add(Style.LineKey($"b = 1.5, {level}", Style.Vermilion, LinePattern.DenselyDashed));
        }

        panel.Line(fluxes.Zip(curves.Fitted), Style.Blue);
        figure.Legend.Add(Style.LineKey("fit", Style.Blue));
        foreach (IGrouping<bool, (int Index, Burst Item)> kind in curves.Bursts.Index().GroupBy(pair => pair.Item.IsLowerLimit))
        {
            MarkerShape shape = kind.Key ? MarkerShape.OpenDiamond : MarkerShape.FilledCircle;
            panel.Points(
                kind.Select(pair => (pair.Item.Flux, (n - pair.Index - 0.5) / n)),
                Style.Ink,
                shape,
                n > 200 ? 2.5f : 4.5f
            );
            figure.Legend.Add(Style.MarkerKey(kind.Key ? "lower limits" : "bursts", Style.Ink, shape));
        }

        double floor = y.Value(y.Plotted.Low + 0.02 * y.Plotted.Width);
        panel.Points(fit.Study.Data.Surveys.Select(survey => (survey.Threshold, floor)), Style.Green, MarkerShape.VerticalBar, 9);
        figure.Legend.Add(Style.MarkerKey("thresholds", Style.Green, MarkerShape.VerticalBar));
        return figure;
    }
}
