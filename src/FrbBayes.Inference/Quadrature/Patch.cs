using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Quadrature;

/// <summary>
/// One mode's part of a density. The parts add up to the whole at every point, so their integrals do too, and each can have a
/// lattice of its own scale (as in Becke 1988). A mode claims what is near it, compared with the distance to its nearest rival.
/// </summary>
internal sealed class Patch : ILogDensity
{
    private readonly ILogDensity whole;
    private readonly Laplace[] modes;
    private readonly double[] reaches;
    private readonly int own;

    private Patch(ILogDensity whole, Laplace[] modes, double[] reaches, int own)
    {
        this.whole = whole;
        this.modes = modes;
        this.reaches = reaches;
        this.own = own;
    }

    public int Dimension => whole.Dimension;

    public static ILogDensity[] Split(ILogDensity density, Laplace[] modes)
    {
        if (modes.Length == 1)
            return [density];
        double[] reaches = Array.ConvertAll(modes, mode =>
            1 + modes.Where(rival => rival != mode).Min(rival => mode.SquaredDistance(rival.Mode))
        );
        return [.. Enumerable.Range(0, modes.Length).Select(own => new Patch(density, modes, reaches, own))];
    }

    /// <summary>The gradient is that of the whole density: quadrature does not use it.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) =>
        whole.Evaluate(point, gradient) + LogClaim(point);

    public double LogDensityAt(ReadOnlySpan<double> point) => whole.LogDensityAt(point) + LogClaim(point);

    private double LogClaim(ReadOnlySpan<double> point)
    {
        double ownClaim = 0;
        double allClaims = 0;
        for (int k = 0; k < modes.Length; k++)
        {
            double nearness = reaches[k] / (1 + modes[k].SquaredDistance(point));
            double claim = nearness * nearness * nearness * nearness;
            allClaims += claim;
            if (k == own)
                ownClaim = claim;
        }

        return Math.Log(ownClaim / allClaims);
    }
}
