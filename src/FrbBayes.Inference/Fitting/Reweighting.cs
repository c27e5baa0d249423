using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Fitting;

/// <summary>What the rest of the data say without one part of them.</summary>
/// <param name="Elpd">ln evidence with the part, less that without it.</param>
/// <param name="Medians">θ at each free parameter's median without it.</param>
public sealed record LeftOut(double Elpd, IReadOnlyList<double> Medians);

/// <summary>Leaves out parts of the data without a refit, by dividing a posterior's points by each part's likelihood.</summary>
public sealed class Reweighting
{
    // Weights this even have a standard deviation below a third of their mean.
    private const double LeastEffectiveShare = 0.9;

    // Where a refit is dear, weights this even will do: the most draws then give ln of their mean to 0.035.
    private const double LeastShareIfDear = 0.1;
    private const int MostDraws = 8000;

    private readonly Posterior full;
    private readonly double[][] thetas;
    private readonly double[] shares;
    private readonly double[][] centred;
    private readonly double[] medians;
    private readonly Lazy<int[][]> orders;

    /// <summary>Picks the points that stand for the posterior.</summary>
    public Reweighting(Posterior full)
    {
        this.full = full;
        (double[][] points, shares, _) = PointsOf(full);
        centred = new double[full.Density.Dimension][];
        for (int axis = 0; axis < centred.Length; axis++)
        {
            double[] column = Array.ConvertAll(points, point => point[axis]);
            double mean = Lanes.Dot(shares, column);
            centred[axis] = Array.ConvertAll(column, x => x - mean);
        }

        thetas = Array.ConvertAll(points, point => full.Density.Constrain(point));
        medians = full.Density.Unconstrain(full.Centre());
        orders = new(() => [.. thetas[0].Select((_, k) => new SortedDraws([.. thetas.Select(theta => theta[k])]).Places)]);
    }

    /// <summary>Null if the weights cannot be trusted, and the rest of the data must be fitted afresh.</summary>
    /// <param name="part">One factor of the likelihood, as a function of θ.</param>
    public LeftOut? Without(ILogDensity part)
    {
        var weights = new double[shares.Length];
        double reference = part.LogDensityAt(thetas[0]);
        double mean = 0;
        double meanSquare = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double ratio = Math.Exp(reference - part.LogDensityAt(thetas[i]));
            weights[i] = shares[i] * ratio;
            mean += weights[i];
            meanSquare += weights[i] * ratio;
        }

        // A refit is dear if the likelihood is, or if it takes a scan of the whole prior. Uneven weights reshape the posterior.
        bool isDear = full.Problem.IsCostly || full.Problem.StartsAreComplete;
        if (!(mean * mean / meanSquare >= (isDear ? LeastShareIfDear : LeastEffectiveShare)))
            return null;
        if (isDear)
            return new(reference - Math.Log(mean), [.. orders.Value.Select((order, k) => Median(k, order, weights, mean))]);

        // So slight a reweighting moves the posterior without reshaping it: each median moves as the mean does.
        double[] moved = [.. medians.Select((median, axis) => median + Lanes.Dot(weights, centred[axis]) / mean)];
        return new LeftOut(reference - Math.Log(mean), full.Density.Constrain(moved));
    }

    private double Median(int index, int[] order, double[] weights, double total)
    {
        double left = total / 2;
        return thetas[order.First(point => (left -= weights[point]) <= 0)][index];
    }

    // The lattice's own nodes where there is one: their errors are not random, so they do not add up over thousands of parts.
    private static WeightedPoints PointsOf(Posterior full)
    {
        if (full.Quadrature is { } quadrature)
            return quadrature.Nodes();
        double[][] draws = [.. full.Chains.Thinned(MostDraws).Select(full.Chains.Point)];
        return new WeightedPoints(draws, Array.ConvertAll(draws, _ => 1.0 / draws.Length), draws.Length);
    }
}
