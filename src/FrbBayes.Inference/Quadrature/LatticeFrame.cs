using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Quadrature;

/// <summary>
/// The coordinates w of a lattice: x = mode + L · c sinh(w / c). The factor L removes correlations, and the sinh draws long
/// tails in. L is triangular, so the first axis moves the <see cref="Leading"/> coordinate of x and no other axis does.
/// </summary>
internal sealed class LatticeFrame
{
    /// <summary>A density that still has mass this far out, 10¹¹ standard deviations, has no finite integral.</summary>
    public const double Reach = 25 * Bend;

    private const double Bend = 4;
    private readonly int[] order;
    private readonly double[] centre;
    private readonly Cholesky factor;
    private readonly double logDeterminant;

    public LatticeFrame(Laplace laplace, int leading)
    {
        order = [leading, .. Enumerable.Range(0, laplace.Mode.Length).Where(i => i != leading)];
        centre = Array.ConvertAll(order, i => laplace.Mode[i]);
        factor = Cholesky.Of(Square.Select(laplace.Covariance.Product(), order)) ?? Cholesky.Identity(order.Length);
        logDeterminant = factor.LogDeterminant;
    }

    public int Size => order.Length;

    public double Leading(double w) => centre[0] + factor.Lower[0, 0] * Bend * Math.Sinh(w / Bend);

    /// <summary>The inverse of <see cref="Leading"/>.</summary>
    public double PlaceOf(double leading) => Bend * Math.Asinh((leading - centre[0]) / (factor.Lower[0, 0] * Bend));

    /// <summary>Writes the point at <paramref name="w"/>, and returns the log Jacobian.</summary>
    public double Locate(ReadOnlySpan<double> w, Span<double> point)
    {
        Span<double> z = stackalloc double[order.Length];
        Span<double> ordered = stackalloc double[order.Length];
        double jacobian = 1;
        for (int i = 0; i < z.Length; i++)
        {
            double grow = Math.Exp(w[i] / Bend);
            double shrink = 1 / grow;
            z[i] = Bend * (grow - shrink) / 2;
            jacobian *= (grow + shrink) / 2;
        }

        factor.Colour(centre, z, ordered);
        for (int i = 0; i < z.Length; i++)
            point[order[i]] = ordered[i];
        return logDeterminant + Math.Log(jacobian);
    }
}
