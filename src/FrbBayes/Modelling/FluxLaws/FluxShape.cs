using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.Terms;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Modelling.FluxLaws;

/// <summary>What is asked of a flux law at x = ln s.</summary>
internal enum LawValue
{
    /// <summary>ln f, the rate above the flux.</summary>
    Above,

    /// <summary>ln(−df/dx), the density at it.</summary>
    Density,
}

/// <summary>
/// The shape f(s) of a rate above a flux, with its parameters. The sky and a source each scale it their own way.
/// </summary>
internal abstract class FluxShape(Parameter index)
{
    // In ln s. A law that has not fallen far enough by here never will.
    private const double FarthestRise = 512;

    /// <summary>b, which every law has.</summary>
    public Parameter Index => index;

    /// <summary>Its parameters beyond b.</summary>
    public abstract IReadOnlyList<Parameter> Further { get; }

    /// <summary>The law that the priors switch on, whose further parameters it adds to the list.</summary>
    /// <param name="list">The model's parameters so far.</param>
    /// <param name="index">b, among them.</param>
    /// <param name="quantity">"flux" or "fluence".</param>
    /// <param name="unit">Of that.</param>
    /// <param name="seenLogFluxes">The range of the data, where a search for a break begins.</param>
    public static FluxShape Of(ParameterList list, Parameter index, string quantity, string unit, Func<Interval> seenLogFluxes) =>
        (list.Choice.SwitchedOn<IFluxLaw>(), BrokenFluxShape.Names.Any(list.Choice.Priors.ContainsKey)) switch
        {
            ([], false) => new PowerFluxShape(index),
            ([], true) => new BrokenFluxShape(list, index, quantity, unit, seenLogFluxes()),
            ([var own], false) => new UserFluxShape(own, list, index, unit),
            _ => throw new InputException("A model has one flux law. Keep either the broken law or one of your own."),
        };

    /// <summary>Writes the value at each of the log fluxes.</summary>
    public abstract void Fill(ReadOnlySpan<double> theta, LawValue what, ReadOnlySpan<double> logFluxes, Span<double> values);

    /// <summary>Adds to the gradient the slopes of Σ weight × value, over the log fluxes.</summary>
    public abstract void AddSlopes(
        ReadOnlySpan<double> theta,
        LawValue what,
        ReadOnlySpan<double> logFluxes,
        ReadOnlySpan<double> weights,
        Span<double> gradient
    );

    /// <summary>ln f at one log flux.</summary>
    public double LogAbove(ReadOnlySpan<double> theta, double logFlux)
    {
        Span<double> value = stackalloc double[1];
        Fill(theta, LawValue.Above, [logFlux], value);
        return value[0];
    }

    /// <summary>How far above <paramref name="logFlux"/>, in ln s, f has fallen by a factor e^<paramref name="fall"/>.</summary>
    public virtual double RiseForFall(double[] theta, double logFlux, double fall)
    {
        double target = LogAbove(theta, logFlux) - fall;
        for (double reach = 1; reach <= FarthestRise; reach *= 2)
        {
            if (LogAbove(theta, logFlux + reach) <= target)
                return Brent.FindRoot(rise => LogAbove(theta, logFlux + rise) - target, 0, reach, 1e-10, 200);
        }

        return FarthestRise;
    }
}
