using FrbBayes.Inference.Priors;

namespace FrbBayes.Inference.Search;

/// <summary>Where to look for a density's mass: a centre and a scale for each coordinate, from its prior if it has one.</summary>
internal sealed class Spread
{
    // In an unconstrained coordinate this scale covers most of a bounded range, or a few decades of a logarithm.
    private const double OpenScale = 2;

    // The share of draws that ignore how narrow the prior is.
    private const double WideShare = 0.3;

    private readonly double[] centres;
    private readonly double[] scales;

    public Spread(ILogDensity density, double[] start)
    {
        centres = [.. start];
        scales = [.. start.Select(_ => OpenScale)];
        for (int axis = 0; axis < centres.Length; axis++)
        {
            if ((density as PosteriorDensity)?.QuartilesOf(axis) is not { } quartiles)
                continue;
            centres[axis] = quartiles.Median;

            // A logistic's quartiles lie ln 3 scales from its centre. A flat prior is exactly logistic here.
            scales[axis] = Math.Max(quartiles.Width / (2 * Math.Log(3)), 1e-100);
        }
    }

    /// <summary>The value of a coordinate below which lies about <paramref name="probability"/> of its prior.</summary>
    public double Quantile(int axis, double probability) =>
        centres[axis] + scales[axis] * Math.Log(probability / (1 - probability));

    /// <summary>
    /// Each coordinate comes from its prior or, now and then, from a wider Student's t of two degrees of freedom.
    /// </summary>
    public double[] Draw(RandomStream random)
    {
        var point = new double[centres.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            double p = random.NextDouble();
            point[axis] =
                random.NextDouble() < WideShare
                    ? centres[axis] + WideScale(axis) * (2 * p - 1) / Math.Sqrt(2 * p * (1 - p))
                    : Quantile(axis, p);
        }

        return point;
    }

    /// <summary>The normalised density of <see cref="Draw"/>.</summary>
    public double LogDensity(double[] point)
    {
        double sum = 0;
        for (int axis = 0; axis < point.Length; axis++)
        {
            double distance = Math.Abs(point[axis] - centres[axis]);
            double decay = Math.Exp(-distance / scales[axis]);
            double logistic = decay / ((1 + decay) * (1 + decay) * scales[axis]);
            double z = distance / WideScale(axis);
            double student = 1 / ((2 + z * z) * Math.Sqrt(2 + z * z) * WideScale(axis));
            sum += Math.Log((1 - WideShare) * logistic + WideShare * student);
        }

        return sum;
    }

    private double WideScale(int axis) => Math.Max(2 * scales[axis], OpenScale);
}
