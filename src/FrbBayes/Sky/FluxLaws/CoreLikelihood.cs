using System.Runtime.CompilerServices;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>
/// The paper's model, a power law with Poisson counts: ln L = n ln a + B(b) − a e^M(b). It gives the same numbers as the
/// composed likelihood, in one exponential, and has an analytic Hessian.
/// </summary>
internal sealed class CoreLikelihood(IndexTable logExposure, PowerLawBursts bursts) : IHessianDensity
{
    private readonly IndexTable product = bursts.Table;
    private readonly double count = bursts.Count;

    public int Dimension => 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double logRate = point[FluxLaw.LogRate];
        double b = point[FluxLaw.Index];
        double expected = Inlined.Exp(logRate + logExposure.Evaluate(b, out double exposureSlope));
        double logProduct = product.Evaluate(b, out double productSlope);
        gradient[FluxLaw.LogRate] = count - expected;
        gradient[FluxLaw.Index] = productSlope - expected * exposureSlope;
        return count * logRate + logProduct - expected;
    }

    public double[,] Hessian(ReadOnlySpan<double> point)
    {
        Jet exposure = logExposure.Direct(point[FluxLaw.Index]);
        double expected = Math.Exp(point[FluxLaw.LogRate] + exposure.Value);
        double mixed = -expected * exposure.Slope;
        double byIndex =
            product.Direct(point[FluxLaw.Index]).Curvature - expected * (exposure.Curvature + exposure.Slope * exposure.Slope);
        return new[,]
        {
            { -expected, mixed },
            { mixed, byIndex },
        };
    }
}
