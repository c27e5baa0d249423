using FrbBayes.Inference.Fitting;

namespace FrbBayes.Modelling.FluxLaws;

/// <summary>f(s) = s^−b.</summary>
internal sealed class PowerFluxShape(Parameter index) : FluxShape(index)
{
    public override IReadOnlyList<Parameter> Further => [];

    public override void Fill(ReadOnlySpan<double> theta, LawValue what, ReadOnlySpan<double> logFluxes, Span<double> values)
    {
        double b = theta[Index.Index];
        double atUnitFlux = what == LawValue.Density ? Math.Log(b) : 0;
        for (int i = 0; i < logFluxes.Length; i++)
            values[i] = atUnitFlux - b * logFluxes[i];
    }

    public override void AddSlopes(
        ReadOnlySpan<double> theta,
        LawValue what,
        ReadOnlySpan<double> logFluxes,
        ReadOnlySpan<double> weights,
        Span<double> gradient
    )
    {
        gradient[Index.Index] -= Lanes.Dot(logFluxes, weights);
        if (what == LawValue.Density)
            gradient[Index.Index] += Lanes.Sum(weights) / theta[Index.Index];
    }

    public override double RiseForFall(double[] theta, double logFlux, double fall) => fall / theta[Index.Index];
}
