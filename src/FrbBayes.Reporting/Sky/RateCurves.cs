using FrbBayes.Sky.Likelihoods;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Reporting.Sky;

/// <summary>The fitted rate above each flux, with its uncertainty.</summary>
internal sealed class RateCurves
{
    private const int Points = 60;
    private const int MostDraws = 4000;

    private readonly FitResult fit;
    private readonly RateModel model;
    private readonly double[] fluxes = new double[Points];
    private readonly double[]? fitted;
    private readonly double[]? median;
    private readonly double[]? euclidean;
    private readonly Interval[]? bootstrapBand;
    private readonly Interval[]? posteriorBand;

    public RateCurves(SkyFit sky)
    {
        fit = sky.Result;
        model = sky.Model.Rates;
        (double low, double high) = LogFluxRange(sky);
        for (int i = 0; i < Points; i++)
            fluxes[i] = Math.Exp(double.Lerp(low, high, i / (Points - 1.0)));

        if (fit.Posterior?.Source.Thetas(MostDraws) is { } draws)
        {
            posteriorBand = Band(draws, fit.Level);
            median = sky.PosteriorStandsIn ? Array.ConvertAll(Band(draws, level: 0), range => range.Low) : null;
        }

        if (!fit.Maximum.IsComplete)
            return;
        fitted = Rates(model, fit.Maximum.Theta);
        bootstrapBand = fit.Bootstrap is { } bootstrap ? Band(bootstrap.Thetas(MostDraws), fit.Level) : null;
        euclidean = sky.Euclidean is { } held ? Rates(held.Model.Rates, held.Maximum.Theta) : null;
    }

    public bool HasEuclidean => euclidean is not null;

    public double LogFluxSpan => Math.Log(fluxes[^1] / fluxes[0]);

    /// <summary>The curves, on axes that also hold these rates.</summary>
    public Panel NewPanel(IEnumerable<double> alsoHeld)
    {
        double[] centre = fitted ?? median ?? [];
        List<double> rates = [.. alsoHeld, .. centre];
        foreach (Interval range in posteriorBand ?? [])
            rates.AddRange(centre.Length > 0 ? [range.Low, range.High] : [range.High]);

        Formula symbol = new Symbols(fit).Brightness;
        var x = new Axis($"Incident {fit.Study.Data.Quantity} " + symbol, fluxes[0], fluxes[^1], Scale.Log);
        Axis y = Axis.Around("Rate above " + symbol, [.. rates], Scale.Log, margin: 0.04);
        string unit = Symbols.UnitOf(model.Parameters.Rate);
        var panel = new Panel("rate", x with { Unit = fit.FluxUnit }, y with { Unit = unit }, 220);
        string level = fit.Level.Percent();
        if (posteriorBand is not null)
            panel.Band($"posterior, {level}", fluxes, posteriorBand, Style.Posterior.Shaded);
        if (median is not null)
            panel.Line("posterior median", new Curve(fluxes, median), Style.Posterior);
        if (euclidean is not null)
            panel.Line("Euclidean", new Curve(fluxes, euclidean), Style.Reference.Dotted);
        if (bootstrapBand is not null)
            panel.Band($"bootstrap, {level}", fluxes, bootstrapBand, Style.Likelihood.Dashed);
        if (fitted is not null)
            panel.Line("maximum likelihood", new Curve(fluxes, fitted), Style.Likelihood);
        return panel;
    }

    // The axis holds the pivot, every threshold and twice it, and all but the brightest twentieth of the bursts.
    private static Interval LogFluxRange(SkyFit sky)
    {
        double[] recorded = [.. sky.Model.Data.Surveys.SelectMany(survey => survey.Bursts, (_, burst) => burst.Flux)];
        double bright = recorded.Length > 0 ? ArrayStatistics.QuantileInplace(recorded, 0.95) : 0;
        double lowest = Math.Min(sky.Timed.Min(survey => survey.Threshold), sky.Result.Pivot);
        double highest = Math.Max(2 * sky.Timed.Max(survey => survey.Threshold), Math.Max(sky.Result.Pivot, bright));
        return new Interval(Math.Log(lowest) - 0.5, Math.Log(highest) + 0.5);
    }

    private double[] Rates(RateModel law, double[] theta) =>
        Array.ConvertAll(fluxes, flux => Math.Exp(law.LogRateAbove(theta, flux)));

    private Interval[] Band(double[][] thetas, double level) =>
        Array.ConvertAll(fluxes, flux =>
        {
            double[] logRates = Array.ConvertAll(thetas, theta => model.LogRateAbove(theta, flux));
            return Interval.EqualTailed(p => Math.Exp(ArrayStatistics.QuantileInplace(logRates, p)), level);
        });
}
