namespace FrbBayes.Sky.FluxLaws;

/// <summary>A user's flux law at one set of values.</summary>
internal readonly record struct UserShape(IFluxLaw Law, double B, double[] Values)
{
    /// <summary>Past this, in ln s, a flux would overflow in the law's own arithmetic.</summary>
    public const double LargestLogFlux = 600;

    // In ln s, for the density −dΛ/d ln s.
    private const double Step = 1e-4;

    // A term so far below the first, in the logarithm, ends a sum.
    private const double Negligible = -32;

    public double Log(double logFlux) => Law.LogShape(Inlined.Exp(Math.Min(logFlux, LargestLogFlux)), B, Values);

    /// <summary>The direct sum, node by node.</summary>
    public double LogSum(in FluxSum sum, double spectralIndex)
    {
        double shift = sum.Shift - spectralIndex * sum.LogFrequency;
        double[] logFluxes = sum.Measure.LogFluxes;
        double first = Log(logFluxes[0] + shift);
        double total = 0;
        for (int i = 0; i < logFluxes.Length && sum.Measure.WeightsFrom[i] > 0; i++)
        {
            double x = logFluxes[i] + shift;
            double below = Log(sum.IsDensity ? x - Step : x) - first;
            double above = sum.IsDensity ? Log(x + Step) - first : below;
            if (!(above > Negligible) && !(Math.Exp(above) * sum.Measure.WeightsFrom[i] > 1e-14 * total))
                break;
            double localIndex = sum.IsDensity ? (below - above) / (2 * Step) : 1;
            total += sum.Measure.Weights[i] * localIndex * Math.Exp((below + above) / 2);
        }

        return first + Math.Log(total);
    }
}
