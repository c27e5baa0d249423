using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Modelling.FluxLaws;

/// <summary>A user's f(s), with its checks. Its slopes are taken by central differences.</summary>
internal sealed class UserFluxShape(IFluxLaw law, ParameterList list, Parameter index, string unit) : FluxShape(index)
{
    /// <summary>Relative to b, for the slope in that.</summary>
    public const double Step = 1e-4;

    // In ln s: how closely a rise is sought, and over what range a law must rise to be refused.
    private const double ScanStep = 0.01;
    private const int WrongSignRange = 14;

    // In ln f. It allows for rounding in a law that is flat.
    private const double MostRise = 1e-9;

    public UserParameters Own { get; } = new(law, list);

    public override IReadOnlyList<Parameter> Further => Own.All;

    public UserShape At(ReadOnlySpan<double> theta) => new(law, theta[Index.Index], Own.Values(theta));

    /// <summary>Refuses a law that rises from end to end, as one with a wrong sign does: no search could start from it.</summary>
    public void RequireFalling(double[] start, double lowestLogFlux)
    {
        UserShape shape = At(start);
        if (Enumerable.Range(0, WrongSignRange).All(i => shape.Log(lowestLogFlux + i + 1) > shape.Log(lowestLogFlux + i)))
        {
            throw new InputException(
                "Your flux law rises with flux at its starting values, and the rate above a flux must fall. Check its sign: a "
                    + "power law returns −b ln s."
            );
        }
    }

    /// <summary>The warning for the first rise within a range of log fluxes; null if the law falls throughout.</summary>
    public Warning? Rise(double[] theta, Interval logFluxes)
    {
        UserShape shape = At(theta);
        bool Rises(double logFlux) => shape.Log(logFlux + ScanStep) > shape.Log(logFlux) + MostRise;
        for (double start = logFluxes.Low; start < logFluxes.High; start += ScanStep)
        {
            if (!Rises(start))
                continue;
            double end = start + ScanStep;
            while (end < logFluxes.High && Rises(end))
                end += ScanStep;
            string message =
                $"Your flux law rises {Between(start, end)}, which means a negative number of bursts there, so the numbers are "
                + "wrong. It must be the rate above a flux, not the rate at one. Correct it, or narrow its priors to where it "
                + "falls.";
            return new Warning("rising-flux-law", message);
        }

        return null;
    }

    /// <summary>A range of log fluxes, in words.</summary>
    public string Between(double low, double high) => $"between {Math.Exp(low).Show()} and {Math.Exp(high).Show()} {unit}";

    public override void Fill(ReadOnlySpan<double> theta, LawValue what, ReadOnlySpan<double> logFluxes, Span<double> values)
    {
        UserShape shape = At(theta);
        for (int i = 0; i < logFluxes.Length; i++)
            values[i] = ValueOf(shape, what, logFluxes[i]);
    }

    public override void AddSlopes(
        ReadOnlySpan<double> theta,
        LawValue what,
        ReadOnlySpan<double> logFluxes,
        ReadOnlySpan<double> weights,
        Span<double> gradient
    )
    {
        UserShape shape = At(theta);
        double step = Step * shape.B;
        double steeper = Sum(shape with { B = shape.B + step }, what, logFluxes, weights);
        double shallower = Sum(shape with { B = shape.B - step }, what, logFluxes, weights);
        gradient[Index.Index] += (steeper - shallower) / (2 * step);
        for (int k = 0; k < Own.Count; k++)
        {
            Interval bracket = UserParameters.Bracket(Own.All[k], theta);
            double above = Sum(shape with { Values = Own.ValuesWith(theta, k, bracket.High) }, what, logFluxes, weights);
            double below = Sum(shape with { Values = Own.ValuesWith(theta, k, bracket.Low) }, what, logFluxes, weights);
            gradient[Own.All[k].Index] += (above - below) / bracket.Width;
        }
    }

    private static double Sum(in UserShape shape, LawValue what, ReadOnlySpan<double> logFluxes, ReadOnlySpan<double> weights)
    {
        double sum = 0;
        for (int i = 0; i < logFluxes.Length; i++)
            sum += weights[i] == 0 ? 0 : weights[i] * ValueOf(shape, what, logFluxes[i]);
        return sum;
    }

    private static double ValueOf(in UserShape shape, LawValue what, double logFlux)
    {
        if (what == LawValue.Above)
            return shape.Log(logFlux);

        // Where the law does not fall there are no bursts.
        (double log, double localIndex) = shape.WithLocalIndex(logFlux);
        return localIndex > 0 ? log + Math.Log(localIndex) : double.NegativeInfinity;
    }
}
