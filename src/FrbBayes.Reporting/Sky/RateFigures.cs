using FrbBayes.Inference.Fitting;
using FrbBayes.Reporting.Figures;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Sky;

/// <summary>The fitted rate, beside what the surveys' own counts imply.</summary>
internal static class RateFigures
{
    // Pools are at least this share of the axis apart, so that their error bars can be told apart.
    private const double LeastGap = 0.04;

    /// <summary>The rate against flux, with points that a good fit passes through.</summary>
    public static Figure Rate(SkyFit sky)
    {
        Pool[] pools = Pools(sky, survey => survey.Threshold);
        double[] perBurst = sky.RatePerBurst(pools);
        var points = new PoissonPoints(sky.Result.Level);
        for (int i = 0; i < pools.Length; i++)
            points.Add(pools[i].Name, pools[i].Flux, pools[i].Bursts, perBurst[i]);
        Panel panel = sky.Curves.NewPanel(points.Ends);
        points.AddTo(panel, "surveys");

        return Figure.Of(
            "rate",
            $"The all-sky rate above each incident {sky.Result.Study.Data.Quantity}. Each point is the rate above a threshold "
                + $"that the bursts counted imply, through the whole beam and {sky.Slope}, so a good fit passes through "
                + $"the points. {Notes(sky, pools)}{(sky.Curves.HasEuclidean ? " The Euclidean fit has b = 1.5." : "")}",
            panel
        );
    }

    /// <summary>The first figure of Lawrence et al. (2017), with each rate as surveys customarily quote it.</summary>
    public static Figure HalfPower(SkyFit sky)
    {
        Pool[] pools = Pools(sky, survey => survey.Threshold * (survey.Beam is TopHatBeam ? 1 : 2));
        double[] expectedBursts = sky.ExpectedBursts(pools);
        var points = new PoissonPoints(sky.Result.Level);
        List<Datum> expected = [];
        for (int i = 0; i < pools.Length; i++)
        {
            double skyDays = pools[i].Surveys.Sum(survey => Math.Exp(survey.LogDaysPerSkySr) * survey.Beam.HalfPowerAreaSr);
            points.Add(pools[i].Name, pools[i].Flux, pools[i].Bursts, 1 / skyDays);
            if (sky.HasCentre)
                expected.Add(new Datum(pools[i].Flux, expectedBursts[i] / skyDays) { Label = pools[i].Name });
        }

        Panel panel = sky.Curves.NewPanel([.. points.Ends, .. expected.Select(point => point.Y)]);
        panel.Points("expected", expected, sky.CentreLook.Marked(MarkerShape.HorizontalBar, 9));
        points.AddTo(panel, "surveys");

        return Figure.Of(
            "rate-half-power",
            "The same curves, with points as surveys customarily quote them and Lawrence et al. (2017) plot them: at twice the "
                + "threshold, and over the half-power area. That counts bursts from outside this area, so the points of a good "
                + $"fit lie above its line{(sky.HasCentre ? ", at the short dashes" : "")}. {Notes(sky, pools)}",
            panel
        );
    }

    /// <summary>Each survey by name, with the rate above the pivot that it alone implies.</summary>
    public static Figure? Surveys(SkyFit sky)
    {
        if (sky.Timed.Length is < 2 or > Page.MostRows)
            return null;
        FitResult fit = sky.Result;
        Pool[] each = Array.ConvertAll(sky.Timed, survey => new Pool([survey], fit.Pivot));
        double[] perBurst = sky.RatePerBurst(each);
        var points = new PoissonPoints(fit.Level);
        for (int row = 0; row < each.Length; row++)
            points.Add(each[row].Name, row, each[row].Bursts, perBurst[row]);

        // The rate above the pivot is the model's first parameter.
        Parameter rate = fit.Model.Parameters.Rate;
        ParameterSummary? posterior = fit.Posterior?.Parameters.GetValueOrDefault(rate.Name);
        double centre = fit.Maximum.IsComplete ? rate.Natural(fit.Maximum.Theta[rate.Index]) : posterior?.Median ?? double.NaN;
        double[] ends = [.. points.Ends, sky.HasCentre ? centre : double.NaN, posterior?.Interval.High ?? double.NaN];
        Axis x = Axis.Around($"Rate above {Numerals.Printed(fit.Pivot.Plain())} {fit.FluxUnit}", ends, Scale.Log);
        Axis names = Axis.Rows(Array.ConvertAll(each, survey => survey.Name.Shortened()));
        var panel = new Panel("surveys", x with { Unit = Symbols.UnitOf(rate) }, names, 14 * each.Length + 8);
        if (posterior is not null)
        {
            Interval[] band = [posterior.Interval, posterior.Interval];
            panel.SidewaysBand($"posterior, {fit.Level.Percent()}", band, [names.Low, names.High], Style.Posterior.Shaded);
        }

        if (sky.HasCentre && double.IsFinite(centre))
            panel.VerticalLine(fit.Maximum.IsComplete ? "maximum likelihood" : "posterior median", centre, sky.CentreLook);
        static Datum InRow(Datum point) => new(point.Y, point.X) { XRange = point.YRange, Label = point.Label };
        Look limit = Style.Observed.Marked(MarkerShape.VerticalBar, 7);
        panel.Points("survey alone", points.Detections.Select(InRow), Style.Observed);
        panel.Points("upper limit", points.Limits.Select(point => InRow(point) with { XRange = new(0, point.Y) }), limit);

        return Figure.Of(
            "surveys",
            $"The rate that each survey's count implies alone, through its whole beam and {sky.Slope}. {Notes(sky, each)}",
            panel
        );
    }

    private static string Notes(SkyFit sky, Pool[] pools) =>
        (pools.Length < sky.Timed.Length ? "Surveys with like thresholds are pooled. " : "")
        + $"Intervals and upper limits are exact Poisson ones at {sky.Result.Level.Percent()}"
        + (sky.Model.CountLaw.HasMultipliers ? ", without the fitted scatter between groups." : ".");

    private static Pool[] Pools(SkyFit sky, Func<Survey, double> fluxOf)
    {
        double gap = LeastGap * sky.Curves.LogFluxSpan;
        List<Pool> pools = [];
        List<Survey> pooled = [];
        double meanLogFlux = 0;
        foreach (Survey survey in sky.Timed.OrderBy(fluxOf))
        {
            double logFlux = Math.Log(fluxOf(survey));
            if (pooled.Count > 0 && logFlux - meanLogFlux > gap)
            {
                pools.Add(new Pool([.. pooled], Math.Exp(meanLogFlux)));
                pooled.Clear();
            }

            pooled.Add(survey);
            meanLogFlux += (logFlux - meanLogFlux) / pooled.Count;
        }

        return [.. pools, new Pool([.. pooled], Math.Exp(meanLogFlux))];
    }
}
