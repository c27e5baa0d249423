namespace FrbBayes.Reporting.Sky;

/// <summary>The second figure of Lawrence et al. (2017): the survival function of recorded flux, fitted and observed.</summary>
internal static class SurvivalFigure
{
    public static Figure? Of(SkyFit sky)
    {
        FitResult fit = sky.Result;
        if (sky.Model.Data.Surveys.All(survey => survey.Bursts.Count == 0) || (!fit.Maximum.IsComplete && fit.Posterior is null))
            return null;

        var curves = new SurvivalCurves(sky);
        string level = fit.Level.Percent();
        string quantity = fit.Study.Data.Quantity;
        var figure = new Figure(
            "survival",
            $"The fraction of bursts recorded above each {quantity}. At each burst's height, an envelope holds the {quantity} of "
                + $"that rank in {level} of samples of this size, allowing for the uncertainty of the fit. Ticks along the "
                + "bottom are the surveys' thresholds.",
            Style.Column
        );
        double[] fluxes = curves.Fluxes;
        var x = new Axis($"recorded {quantity} S ({fit.FluxUnit})", fluxes[0], Brightest(curves), Scale.Log);
        Axis y = Axis.Around("fraction of bursts above S", [0.5 / curves.Bursts.Length, 1], Scale.Log, margin: 0.07);
        Panel panel = figure.Stack(x, y, 230);

        // A lone burst has one rank, which is drawn as a bar.
        double[] shares = curves.Bursts.Length == 1 ? [0.48, 0.52] : curves.Shares;
        Curve Side(double[] ends) => new(ends.Length == 1 ? [ends[0], ends[0]] : ends, shares);
        if (curves.Envelope is { } envelope)
        {
            panel.Between(Side(Panel.Lows(envelope)), Side(Panel.Highs(envelope)), Style.PaleBlue);
            figure.Legend.Add($"fit, {level}", Style.PaleBlue);
        }

        if (curves.EuclideanEnvelope is { } euclidean)
        {
            var pen = new Pen(Style.Vermilion, 1.1f, Dashes.Dashed);
            panel.Line(Side(Panel.Lows(euclidean)).Xs, shares, pen);
            panel.Line(Side(Panel.Highs(euclidean)).Xs, shares, pen);
            figure.Legend.Add($"b = 1.5, {level}", pen);
        }

        panel.Line(fluxes, curves.Fitted, new Pen(Style.Blue));
        figure.Legend.Add(fit.Maximum.IsComplete ? "fit" : "posterior median", new Pen(Style.Blue));
        DrawBursts(figure, panel, curves.Bursts, lowerLimits: false);
        DrawBursts(figure, panel, curves.Bursts, lowerLimits: true);

        double[] thresholds = Array.ConvertAll([.. sky.Model.Data.Surveys], survey => survey.Threshold);
        var tick = new Marker(Style.Green, Shape.VerticalBar, 8);
        panel.Points(thresholds, Array.ConvertAll(thresholds, _ => y.ValueAt(0.018)), tick);
        figure.Legend.Add("thresholds", tick);
        return figure;
    }

    // The axis holds every burst, and the envelopes too, as far as they were computed.
    private static double Brightest(SurvivalCurves curves)
    {
        double reach = Math.Max(curves.Envelope?[0].High ?? 0, curves.EuclideanEnvelope?[0].High ?? 0);
        return Math.Min(1.5 * Math.Max(reach, curves.Bursts[^1].Flux), 0.99 * curves.Fluxes[^1]);
    }

    private static void DrawBursts(Figure figure, Panel panel, Burst[] faintestFirst, bool lowerLimits)
    {
        int n = faintestFirst.Length;
        List<double> fluxes = [];
        List<double> shares = [];
        for (int i = 0; i < n; i++)
        {
            if (faintestFirst[i].IsLowerLimit != lowerLimits)
                continue;
            fluxes.Add(faintestFirst[i].Flux);
            shares.Add((n - i - 0.5) / n);
        }

        if (fluxes.Count == 0)
            return;
        var marker = new Marker(Style.Ink, lowerLimits ? Shape.OpenDiamond : Shape.Circle, n > 50 ? 2.8f : 4.5f);
        panel.Points(fluxes.ToArray(), shares.ToArray(), marker);
        figure.Legend.Add(lowerLimits ? "lower limits" : "bursts", marker);
    }
}
