using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Quadrature;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Inference.Fitting;

/// <summary>
/// One parameter's posterior, in its own units: by quadrature if the posterior is exact, and else from the draws.
/// </summary>
public sealed class MarginalPosterior
{
    private const int DrawsForSpread = 100_000;

    private readonly Posterior posterior;
    private readonly Parameter parameter;
    private readonly int coordinate;
    private readonly Lazy<double[]> draws;
    private readonly Lazy<SortedDraws> sorted;
    private readonly Lazy<Marginal> exact;

    internal MarginalPosterior(Posterior posterior, Parameter parameter, int coordinate)
    {
        this.posterior = posterior;
        this.parameter = parameter;
        this.coordinate = coordinate;
        draws = new(MapDraws);
        sorted = new(SortDraws);
        exact = new(Integrate);
    }

    /// <summary>Every draw, chain after chain.</summary>
    public ReadOnlyMemory<double> Draws => draws.Value;

    /// <summary>The median.</summary>
    public double Median => Quantile(0.5);

    /// <summary>The value below which lies <paramref name="probability"/> of the posterior.</summary>
    public double Quantile(double probability) =>
        posterior.IsExact ? exact.Value.Quantile(probability) : sorted.Value.Quantile(probability);

    /// <summary>
    /// The standard deviation of the working value: a yardstick that a heavy tail of the value does not stretch.
    /// </summary>
    public double Spread()
    {
        if (posterior.IsExact)
            return exact.Value.Moments(parameter.Working).StandardDeviation;
        double[] all = draws.Value;
        int stride = 1 + all.Length / DrawsForSpread;
        return Enumerable.Range(0, all.Length / stride).Select(i => parameter.Working(all[i * stride])).StandardDeviation();
    }

    internal ParameterSummary Summarise(double level)
    {
        static double? Known(double value) => double.IsFinite(value) ? value : null;
        var convergence = new Convergence(draws.Value, sorted.Value, posterior.Chains.Count);
        (double mean, double sd) = posterior.IsExact
            ? exact.Value.Moments(x => x)
            : (convergence.Mean, convergence.StandardDeviation);
        return new ParameterSummary
        {
            Mean = mean,
            Sd = sd,
            Median = Median,
            Interval = Interval.EqualTailed(Quantile, level),
            Hdi = HighestDensity(level),
            EssBulk = Known(convergence.EssBulk),
            EssTail = Known(convergence.EssTail),
            RHat = Known(convergence.RHat),
            McseMean = Known(convergence.McseMean),
        };
    }

    private Interval HighestDensity(double level)
    {
        if (posterior.IsExact)
            return exact.Value.HighestDensity(level);
        (double low, double high) = sorted.Value.Shortest(level);
        return new Interval(low, high);
    }

    private double[] MapDraws() =>
        posterior.Density.MapOf(coordinate).Apply(posterior.Chains.Columns[coordinate], parameter.IsLogarithmic);

    private SortedDraws SortDraws() => new(draws.Value);

    private Marginal Integrate() =>
        new(new Patchwork(posterior.Landscape, coordinate), u => parameter.Natural(posterior.Density.MapOf(coordinate).Apply(u)));
}
