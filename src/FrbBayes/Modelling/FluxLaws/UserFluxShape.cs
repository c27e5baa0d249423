using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Modelling.FluxLaws;

/// <summary>A user's f(s). Its density and its slopes are taken by central differences.</summary>
internal sealed class UserFluxShape(IFluxLaw law, ParameterList list, Parameter index) : FluxShape(index)
{
    /// <summary>In ln s, for the density; and relative to b, for the slope in that.</summary>
    public const double Step = 1e-4;

    private const double LargestLogFlux = 600;

    public IFluxLaw Law => law;

    public UserParameters Own { get; } = new(law, list);

    public override IReadOnlyList<Parameter> Further => Own.All;

    /// <summary>ln f at any values of b and of the law's own parameters.</summary>
    public double Log(double logFlux, double b, double[] own) => law.LogShape(Math.Exp(Math.Min(logFlux, LargestLogFlux)), b, own);

    public override void Fill(ReadOnlySpan<double> theta, LawValue what, ReadOnlySpan<double> logFluxes, Span<double> values)
    {
        double[] own = Own.Values(theta);
        for (int i = 0; i < logFluxes.Length; i++)
            values[i] = ValueAt(what, logFluxes[i], theta[Index.Index], own);
    }

    public override void AddSlopes(
        ReadOnlySpan<double> theta,
        LawValue what,
        ReadOnlySpan<double> logFluxes,
        ReadOnlySpan<double> weights,
        Span<double> gradient
    )
    {
        double b = theta[Index.Index];
        double[] own = Own.Values(theta);
        double byIndex = Sum(what, logFluxes, weights, b + Step * b, own) - Sum(what, logFluxes, weights, b - Step * b, own);
        gradient[Index.Index] += byIndex / (2 * Step * b);
        for (int k = 0; k < Own.Count; k++)
        {
            Interval bracket = UserParameters.Bracket(Own.All[k], theta);
            double above = Sum(what, logFluxes, weights, b, Own.ValuesWith(theta, k, bracket.High));
            double below = Sum(what, logFluxes, weights, b, Own.ValuesWith(theta, k, bracket.Low));
            gradient[Own.All[k].Index] += (above - below) / bracket.Width;
        }
    }

    private double Sum(LawValue what, ReadOnlySpan<double> logFluxes, ReadOnlySpan<double> weights, double b, double[] own)
    {
        double sum = 0;
        for (int i = 0; i < logFluxes.Length; i++)
            sum += weights[i] == 0 ? 0 : weights[i] * ValueAt(what, logFluxes[i], b, own);
        return sum;
    }

    private double ValueAt(LawValue what, double logFlux, double b, double[] own)
    {
        if (what == LawValue.Above)
            return Log(logFlux, b, own);
        double below = Log(logFlux - Step, b, own);
        double above = Log(logFlux + Step, b, own);

        // Where the law does not fall there are no bursts.
        double localIndex = (below - above) / (2 * Step);
        return localIndex > 0 ? (below + above) / 2 + Math.Log(localIndex) : double.NegativeInfinity;
    }
}
