namespace FrbBayes.Modelling.FluxLaws;

/// <summary>A user's flux law at one set of values.</summary>
internal readonly record struct UserShape(IFluxLaw Law, double B, double[] Values)
{
    /// <summary>Past this, in ln s, a flux would overflow in the law's own arithmetic.</summary>
    public const double LargestLogFlux = 600;

    // In ln s, for the density −df/d ln s.
    private const double Step = 1e-4;

    public double Log(double logFlux) => Law.LogShape(Inlined.Exp(Math.Min(logFlux, LargestLogFlux)), B, Values);

    /// <summary>ln f and −d ln f / d ln s, by central differences. The density is f times that local index.</summary>
    public (double Log, double LocalIndex) WithLocalIndex(double logFlux)
    {
        double below = Log(logFlux - Step);
        double above = Log(logFlux + Step);
        return ((below + above) / 2, (below - above) / (2 * Step));
    }
}
