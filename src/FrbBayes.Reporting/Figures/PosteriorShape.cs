using FrbBayes.Inference.Fitting;
using FrbBayes.Reporting.Densities;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Reporting.Figures;

/// <summary>
/// A posterior's densities and contours, from its formula where that is possible and from its draws otherwise. Densities are
/// per unit of the working value, which is the logarithm for a logarithmic parameter.
/// </summary>
internal sealed class PosteriorShape
{
    // Fewer draws do not show how far the posterior reaches.
    private const int FewestDraws = 200;
    private const double Tail = 0.001;
    private readonly Posterior posterior;
    private readonly List<Parameter> free;
    private readonly List<double[]> bulks = [];
    private readonly Sample[] samples;
    private readonly ExactDensity? exact;

    public PosteriorShape(Posterior posterior)
    {
        this.posterior = posterior;
        free = [.. posterior.Problem.Free];
        samples = [.. free.ConvertAll(SampleOf)];
        if (samples.Length == 0 || samples[0].Draws.Length < FewestDraws)
            return;

        double[] theta = posterior.Theta(0);
        var gradient = new double[theta.Length];
        double LogLikelihood(double[] point)
        {
            for (int k = 0; k < point.Length; k++)
                theta[free[k].Index] = point[k];
            return posterior.Problem.LogLikelihood.Evaluate(theta, gradient);
        }

        exact = ExactDensity.Of(samples, LogLikelihood, (k, working) => Prior(free[k], free[k].Natural(working)));
    }

    public bool IsExact => exact is not null;

    /// <summary>The ends of nearly all of the posterior.</summary>
    public double[] Bulk(Parameter parameter) => bulks[PlaceOf(parameter)];

    public double Prior(Parameter parameter, double value) =>
        posterior.Problem.PriorOf(parameter).Density(value) * (parameter.IsLogarithmic ? value : 1);

    public Curve Density(Parameter parameter)
    {
        int k = PlaceOf(parameter);
        (Cells cells, double[] density) = exact?.Of(k) ?? DrawDensity.Of(samples[k]);
        double[] places = [cells.Low, .. cells.Centres(), cells.High];
        return new Curve(Array.ConvertAll(places, parameter.Natural), [density[0], .. density, density[^1]]);
    }

    /// <summary>For each level, the loops that enclose that probability at the highest density.</summary>
    public List<Curve>[] Regions(Parameter across, Parameter up, double[] levels)
    {
        int i = PlaceOf(across);
        int j = PlaceOf(up);
        Joint joint = exact?.Of(i, j) ?? DrawDensity.Of(samples[i], samples[j]);
        Curve Natural(Curve loop) => new(Array.ConvertAll(loop.Xs, across.Natural), Array.ConvertAll(loop.Ys, up.Natural));
        return Array.ConvertAll(levels, level => Contours.Of(joint, level).ConvertAll(Natural));
    }

    // The posterior has its own copy of a circular parameter, with the domain turned.
    private int PlaceOf(Parameter parameter) => free.FindIndex(own => own.Index == parameter.Index);

    private Sample SampleOf(Parameter parameter)
    {
        double[] draws = Array.ConvertAll(posterior[parameter].Draws.ToArray(), parameter.Working);
        double[] scratch = [.. draws];
        double low = ArrayStatistics.QuantileInplace(scratch, Tail);
        double high = ArrayStatistics.QuantileInplace(scratch, 1 - Tail);
        bulks.Add([parameter.Natural(low), parameter.Natural(high)]);

        Interval support = posterior.Problem.PriorOf(parameter).Support;
        var bounds = new Interval(parameter.Working(support.Low), parameter.Working(support.High));
        double room = high > low ? 0.2 * (high - low) : 0.5;
        return new Sample(draws, bounds, new Interval(Math.Max(low - room, bounds.Low), Math.Min(high + room, bounds.High)));
    }
}
