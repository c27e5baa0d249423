using SkiaSharp;

namespace FrbBayes.Reporting.Sky;

/// <summary>
/// The first figure of Lawrence et al. (2017): the cumulative rate against flux, with each survey's own estimate.
/// </summary>
internal static class RateFigure
{
    private const double ArrowLength = 15;

    // Between the error bars of surveys with like thresholds, and the farthest that one is moved, in units of the page.
    private const double LeastGap = 2.5;
    private const double MostShift = 8;

    public static Figure? Of(SkyFit sky)
    {
        FitResult fit = sky.Result;
        if (!fit.Model.Parameters.HasRate)
            return null;

        var curves = new RateCurves(sky);
        string level = fit.Level.Percent();
        string quantity = fit.Study.Data.Quantity;
        string points = curves.ArePooled ? "surveys pooled by threshold" : "single surveys";
        double[]? centre = curves.Fitted ?? curves.Median;
        var figure = new Figure(
            "rate",
            $"The all-sky rate above each incident {quantity}. Points are the estimates from {points}, at twice the "
                + $"threshold and over the half-power area, with exact Poisson {level} intervals; arrows are upper limits. "
                + "For a Gaussian beam that custom overstates the rate by a factor of 2^b / (b ln 2)"
                + (centre is null ? "." : ", so grey dashes mark where the fit expects each."),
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
        Line("posterior median", curves.Median, new Pen(Style.Blue));
        if (curves.BootstrapBand is { } bootstrap)
        {
            var pen = new Pen(Style.Vermilion, 0.9f, Dashes.Dashed);
            panel.Edges(fluxes, bootstrap, pen);
            figure.Legend.Add($"bootstrap, {level}", pen);
        }

        double[] places = Spread(panel, Array.ConvertAll(curves.Surveys, survey => survey.Flux));
        if (centre is not null)
        {
            var dash = new Marker(Style.Grey, Shape.HorizontalBar, 8);
            double[] expected = Array.ConvertAll(curves.Surveys, survey => survey.Expected!.Value);
            panel.Points(places, expected, dash);
            figure.Legend.Add("expected for each point", dash);
        }

        DrawSurveys(figure, panel, curves, places);
        NoteShifts(figure, curves.Surveys, places);
        return figure;
    }

    /// <summary>The fluxes to draw at: neighbours push each other apart until their error bars can be told apart.</summary>
    private static double[] Spread(Panel panel, double[] fluxes)
    {
        double[] exact = Array.ConvertAll(fluxes, flux => panel.X.Share(flux) * panel.Area.Width);
        int[] order = [.. Enumerable.Range(0, exact.Length).OrderBy(i => exact[i])];
        double[] moved = [.. exact];
        for (int pass = 0; pass < 100; pass++)
        {
            for (int k = 1; k < order.Length; k++)
            {
                double push = Math.Max(LeastGap - (moved[order[k]] - moved[order[k - 1]]), 0) / 2;
                moved[order[k - 1]] -= push;
                moved[order[k]] += push;
            }
        }

        double farthest = MostShift;
        for (int i = 0; i < moved.Length; i++)
            farthest = Math.Max(farthest, Math.Abs(moved[i] - exact[i]));
        for (int i = 0; i < moved.Length; i++)
            moved[i] = panel.X.ValueAt(double.Lerp(exact[i], moved[i], MostShift / farthest) / panel.Area.Width);
        return moved;
    }

    // It is said in the figure itself, which may be printed without its caption.
    private static void NoteShifts(Figure figure, SurveyRate[] surveys, double[] places)
    {
        double farthest = 0;
        for (int i = 0; i < surveys.Length; i++)
            farthest = Math.Max(farthest, Math.Abs(places[i] / surveys[i].Flux - 1));
        if (farthest < 1e-6)
            return;
        figure.Legend.StartBlock();
        figure.Legend.Add($"Crowded points are offset in S by up to {(int)Math.Ceiling(100 * farthest)}%.", SKColors.White);
    }

    private static Axis RateAxis(RateCurves curves)
    {
        double[] rates = curves.Fitted ?? curves.Median ?? [];
        if (curves.PosteriorBand is { } band)
            rates = [.. rates, .. Panel.Highs(band), .. rates.Length == 0 ? [] : Panel.Lows(band)];
        foreach (SurveyRate survey in curves.Surveys)
            rates = [.. rates, survey.Interval.High, survey.Bursts > 0 ? survey.Interval.Low : survey.Interval.High / 6];
        return Axis.Around("rate above S (sky⁻¹ day⁻¹)", rates, Scale.Log, margin: 0.04);
    }

    private static void DrawSurveys(Figure figure, Panel panel, RateCurves curves, double[] places)
    {
        Marker MarkerOf(int i) => curves.ArePooled ? new Marker(Style.Ink, Size: 4.5f) : Style.NthMarker(i);
        for (int i = 0; i < curves.Surveys.Length; i++)
            DrawErrorBar(panel, curves.Surveys[i], places[i], MarkerOf(i));

        // Markers go on last, so that no other survey's bar hides one.
        figure.Legend.StartBlock();
        for (int i = 0; i < curves.Surveys.Length; i++)
        {
            SurveyRate survey = curves.Surveys[i];
            panel.Points([places[i]], [survey.Bursts > 0 ? survey.Rate : survey.Interval.High], MarkerOf(i));
            if (!curves.ArePooled)
                figure.Legend.Add(survey.Name.Shortened(curves.Surveys.Length > 8 ? 22 : 45), MarkerOf(i));
        }

        if (curves.ArePooled)
            figure.Legend.Add("surveys, pooled by threshold", MarkerOf(0));
    }

    private static void DrawErrorBar(Panel panel, SurveyRate survey, double place, Marker marker)
    {
        var pen = new Pen(marker.Colour, 0.8f);
        double top = survey.Interval.High;
        double[] flux = [place, place];
        if (survey.Bursts > 0)
        {
            panel.Line(flux, [survey.Interval.Low, top], pen);
            panel.Points(flux, [survey.Interval.Low, top], new Marker(marker.Colour, Shape.HorizontalBar, 4));
            return;
        }

        double Below(double units) => panel.Y.ValueAt(panel.Y.Share(top) - units / panel.Area.Height);
        panel.Line(flux, [Below(ArrowLength - 2), top], pen);
        panel.Points([place], [Below(ArrowLength)], new Marker(marker.Colour, Shape.ArrowDown, 4.5f));
    }
}
