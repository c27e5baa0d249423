namespace FrbBayes;

/// <summary>The shape f(s) of the rate above a flux, the sky's or a source's. The model scales it by f(pivot).</summary>
public interface IFluxLaw : ITerm
{
    /// <summary>ln f at an incident flux, in the data's unit. It must fall as the flux rises.</summary>
    /// <param name="flux">The flux s.</param>
    /// <param name="b">The index, which every flux law has. A power law returns −b ln s.</param>
    /// <param name="values">Those of the law's own parameters.</param>
    double LogShape(double flux, double b, ReadOnlySpan<double> values);
}
