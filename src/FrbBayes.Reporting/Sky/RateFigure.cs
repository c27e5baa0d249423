namespace FrbBayes.Reporting.Sky;

/// <summary>
/// The first figure of Lawrence et al. (2017): the cumulative rate against flux, with each survey's own estimate.
/// </summary>
internal static class RateFigure
{
    private const double ArrowLength = 15;

    public static Figure? Of(SkyFit sky)
    {
        FitResult fit = sky.Result;
        if (!fit.Model.Parameters.HasRate)
            return null;

        var curves = new RateCurves(sky);
        string level = fit.Level.Percent();
        string quantity = fit.Study.Data.Quantity;
        string points = curves.ArePooled ? "surveys pooled by threshold" : "single surveys";
        var figure = new Figure(
            "rate",
            $"The all-sky rate above each incident {quantity}. Points are the own estimates of {points}, at twice the "
                + $"threshold and over the half-power area, with exact Poisson {level} intervals; arrows are upper limits. "
                + "That custom leaves them above the fitted line, by 2^b / (b ln 2) for a Gaussian beam"
                + (curves.Fitted is null ? "." : ", so grey dashes mark where the fit expects each."),
            Style.Column
        );

        double[] fluxes = curves.Fluxes;
        var x = new Axis($"{quantity} S ({fit.FluxUnit})", fluxes[0], fluxes[^1], Scale.Log);
        Panel panel = figure.Stack(x, RateAxis(curves), 240);
        void Line(string label, double[]? rates, Pen pen)
        {
            if (rates is null)
                return;
            panel.Line(fluxes, rates, pen);
            figure.Legend.Add(label, pen);
        }

        if (curves.PosteriorBand is { } posterior)
        {
            panel.Band(fluxes, posterior, Style.PaleBlue);
            figure.Legend.Add($"posterior, {level}", Style.PaleBlue);
        }

        Line("fit with b = 1.5", curves.Euclidean, new Pen(Style.Grey, 1.2f, Dashes.Dotted));
        Line("maximum likelihood", curves.Fitted, new Pen(Style.Vermilion));
        if (curves.BootstrapBand is { } bootstrap)
        {
            var pen = new Pen(Style.Vermilion, 0.9f, Dashes.Dashed);
            panel.Edges(fluxes, bootstrap, pen);
            figure.Legend.Add($"bootstrap, {level}", pen);
        }

        if (curves.Fitted is not null)
        {
            var dash = new Marker(Style.Grey, Shape.HorizontalBar, 10);
            double[] expected = Array.ConvertAll(curves.Surveys, survey => survey.Expected!.Value);
            panel.Points(Array.ConvertAll(curves.Surveys, survey => survey.Flux), expected, dash);
            figure.Legend.Add("expected for each point", dash);
        }

        DrawSurveys(figure, panel, curves);
        return figure;
    }

    private static Axis RateAxis(RateCurves curves)
    {
        double[] rates = curves.Fitted ?? [];
        if (curves.PosteriorBand is { } band)
            rates = [.. rates, .. Panel.Highs(band), .. curves.Fitted is null ? [] : Panel.Lows(band)];
        foreach (SurveyRate survey in curves.Surveys)
            rates = [.. rates, survey.Interval.High, survey.Bursts > 0 ? survey.Interval.Low : survey.Interval.High / 6];
        return Axis.Around("rate above S (/sky/day)", rates, Scale.Log, margin: 0.04);
    }

    private static void DrawSurveys(Figure figure, Panel panel, RateCurves curves)
    {
        Marker MarkerOf(int i) => curves.ArePooled ? new Marker(Style.Ink, Size: 4.5f) : Style.NthMarker(i);
        for (int i = 0; i < curves.Surveys.Length; i++)
            DrawErrorBar(panel, curves.Surveys[i], MarkerOf(i));

        // Markers go on last, so that no other survey's bar hides one.
        figure.Legend.StartBlock();
        for (int i = 0; i < curves.Surveys.Length; i++)
        {
            SurveyRate survey = curves.Surveys[i];
            panel.Points([survey.Flux], [survey.Bursts > 0 ? survey.Rate : survey.Interval.High], MarkerOf(i));
            if (!curves.ArePooled)
                figure.Legend.Add(survey.Name.Shortened(curves.Surveys.Length > 8 ? 22 : 45), MarkerOf(i));
        }

        if (curves.ArePooled)
            figure.Legend.Add("surveys, pooled by threshold", MarkerOf(0));
    }

    private static void DrawErrorBar(Panel panel, SurveyRate survey, Marker marker)
    {
        var pen = new Pen(marker.Colour, 0.8f);
        double top = survey.Interval.High;
        double[] flux = [survey.Flux, survey.Flux];
        if (survey.Bursts > 0)
        {
            panel.Line(flux, [survey.Interval.Low, top], pen);
            panel.Points(flux, [survey.Interval.Low, top], new Marker(marker.Colour, Shape.HorizontalBar, 4));
            return;
        }

        double Below(double units) => panel.Y.ValueAt(panel.Y.Share(top) - units / panel.Area.Height);
        panel.Line(flux, [Below(ArrowLength - 2), top], pen);
        panel.Points([survey.Flux], [Below(ArrowLength)], new Marker(marker.Colour, Shape.ArrowDown, 4.5f));
    }
}
