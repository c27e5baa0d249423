using FrbBayes.Inference.Fitting;
using FrbBayes.Sky.Likelihoods;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Reporting.Sky;

/// <summary>One survey's own estimate of the rate, or that of several alike, with its exact Poisson interval.</summary>
internal sealed record SurveyRate(string Name, double Flux, int Bursts, double Rate, Interval Interval)
{
    /// <summary>What the maximum-likelihood fit, or else the posterior's median, expects that estimate to be.</summary>
    public double? Expected { get; init; }
}

/// <summary>The cumulative rate against flux: the numbers behind the first figure of Lawrence et al. (2017).</summary>
internal sealed class RateCurves
{
    private const int Points = 80;
    private const int MostDraws = 4000;
    private const int DrawsForExpected = 400;
    private const int MostSurveys = 30;
    private const int Bins = 15;

    public RateCurves(SkyFit sky)
    {
        FitResult fit = sky.Result;
        RateModel model = sky.Model.Rates;
        MaximumLikelihood maximum = fit.Maximum;
        Survey[] timed = [.. sky.Model.Data.Surveys.Where(survey => survey.IsTimed)];
        ArePooled = timed.Length > MostSurveys;
        double lowest = timed.Min(LogHalfPowerFlux);
        double highest = timed.Max(LogHalfPowerFlux);
        IEnumerable<Survey[]> pools = ArePooled
            ? timed
                .GroupBy(survey => (int)((LogHalfPowerFlux(survey) - lowest) / (highest - lowest + 1e-9) * Bins))
                .Select(bin => bin.ToArray())
            : timed.Select(survey => new[] { survey });

        // Without a maximum the posterior stands in, unless nothing was detected: its median is then the prior's doing.
        Posterior? standIn = maximum.IsComplete || timed.All(survey => survey.BurstCount == 0) ? null : fit.Posterior?.Source;
        double[][] central = maximum.IsComplete ? [maximum.Theta] : standIn?.Thetas(DrawsForExpected) ?? [];
        double? Bursts(Survey[] pool)
        {
            if (central.Length == 0)
                return null;
            var counts = ExpectedCounts.OfEach(model, pool);
            return ArrayStatistics.MedianInplace(Array.ConvertAll(central, theta => counts.At(theta).Sum()));
        }

        Surveys = [.. pools.Select(pool => Estimate(pool, fit.Level, Bursts(pool)))];

        Fluxes =
        [
            .. Enumerable
                .Range(0, Points)
                .Select(i =>
                    Math.Exp(
                        double.Lerp(
                            Math.Min(lowest, Math.Log(fit.Pivot)) - 0.8,
                            Math.Max(highest, Math.Log(fit.Pivot)) + 0.8,
                            i / (Points - 1.0)
                        )
                    )
                ),
        ];
        double[] Curve(double[] theta) => Array.ConvertAll(Fluxes, flux => Math.Exp(model.LogRateAbove(theta, flux)));
        Interval[] Band(double[][] thetas, double level) =>
            Array.ConvertAll(Fluxes, flux =>
            {
                double[] logRates = Array.ConvertAll(thetas, theta => model.LogRateAbove(theta, flux));
                return Interval.EqualTailed(p => Math.Exp(ArrayStatistics.QuantileInplace(logRates, p)), level);
            });
        if (maximum.IsComplete)
        {
            Fitted = Curve(maximum.Theta);
            BootstrapBand = fit.Bootstrap is { } bootstrap ? Band(bootstrap.Thetas(MostDraws), fit.Level) : null;
            Euclidean = sky.Euclidean is { } euclidean
                ? Array.ConvertAll(Fluxes, flux => Math.Exp(euclidean.Model.LogRateAbove(euclidean.Maximum.Theta, flux)))
                : null;
        }

        PosteriorBand = fit.Posterior is { } posterior ? Band(posterior.Source.Thetas(MostDraws), fit.Level) : null;
        Median = standIn is null ? null : Panel.Lows(Band(standIn.Thetas(MostDraws), level: 0));
    }

    public double[] Fluxes { get; }

    public double[]? Fitted { get; }

    /// <summary>The posterior median at each flux, where there is no <see cref="Fitted"/>.</summary>
    public double[]? Median { get; }

    public double[]? Euclidean { get; }

    public Interval[]? BootstrapBand { get; }

    public Interval[]? PosteriorBand { get; }

    public SurveyRate[] Surveys { get; }

    /// <summary>Whether surveys were pooled in bins of threshold, there being too many to show one by one.</summary>
    public bool ArePooled { get; }

    // As surveys customarily quote it, and the paper plots it: twice the threshold at beam centre, over the half-power area.
    private static double LogHalfPowerFlux(Survey survey) => Math.Log(survey.Threshold * (survey.Beam is TopHatBeam ? 1 : 2));

    // Garwood's (1936) interval.
    private static SurveyRate Estimate(Survey[] pool, double level, double? expectedBursts)
    {
        double SkyDays(Survey survey) => Math.Exp(survey.LogDaysPerSkySr) * survey.Beam.HalfPowerAreaSr;
        double skyDays = pool.Sum(SkyDays);
        int n = pool.Sum(survey => survey.BurstCount);
        var counts = new Interval(n == 0 ? 0 : Gamma.InvCDF(n, 1, (1 - level) / 2), Gamma.InvCDF(n + 1, 1, (1 + level) / 2));
        return new SurveyRate(
            pool[0].Name,
            Math.Exp(pool.Sum(survey => SkyDays(survey) * LogHalfPowerFlux(survey)) / skyDays),
            n,
            n / skyDays,
            counts.Map(count => count / skyDays)
        )
        {
            Expected = expectedBursts / skyDays,
        };
    }
}
