using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>The all-sky rate Λ(s) above an incident flux. Every law has ln a and b as its first two parameters.</summary>
internal abstract class FluxLaw(FluxShape shape, double pivot) : Term
{
    public const int LogRate = 0;
    public const int Index = 1;

    protected double LogPivot { get; } = Math.Log(pivot);

    /// <summary>The law that the priors switch on, once a and b are among the parameters.</summary>
    public static FluxLaw Of(ModelDraft draft)
    {
        Dataset data = draft.Data;
        Interval Seen() => BrokenPowerLaw.SeenLogFluxes(data.Surveys);
        return FluxShape.Of(draft.Parameters, draft.Parameters.All[Index], data.Quantity, data.UnitLabel, Seen) switch
        {
            BrokenFluxShape broken => new BrokenPowerLaw(broken, draft.Pivot),
            UserFluxShape own => new UserFluxLaw(own, draft),
            var power => new PowerLaw(power, draft.Pivot),
        };
    }

    /// <summary>ln Λ(s) = ln(a f(s) / f(pivot)), per sky per day at the reference frequency.</summary>
    public virtual double LogRateAbove(ReadOnlySpan<double> theta, double logFlux) =>
        theta[LogRate] + shape.LogAbove(theta, logFlux) - shape.LogAbove(theta, LogPivot);

    /// <summary>
    /// The largest local index −d ln Λ / d ln s, for a law that bends no more sharply than the broken one. It sets how closely
    /// the thresholds of many groups are interpolated; if it is infinite, each group is summed directly.
    /// </summary>
    public virtual double Steepness(ReadOnlySpan<double> theta) => double.PositiveInfinity;

    /// <summary>Prepares the cells' log rates, and the product over the detections, for repeated evaluation.</summary>
    public abstract IRatePart Bind(Cells cells, IEnumerable<Detection> detections, Spectrum spectrum);

    /// <summary>ln ∫ Λ(s / gain) dΩ, with the area in units of the beam's scale.</summary>
    public virtual double LogRecordedRateAbove(ReadOnlySpan<double> theta, GainPattern pattern, double logFlux)
    {
        double reference = LogRateAbove(theta, logFlux + pattern.Nodes[0].X);
        double sum = 0;
        foreach (Node node in pattern.Nodes)
            sum += node.Weight * Math.Exp(LogRateAbove(theta, logFlux + node.X) - reference);
        return reference + Math.Log(sum);
    }

    /// <summary>
    /// How far above <paramref name="logFlux"/>, in ln s, the rate has fallen by a factor e^<paramref name="fall"/>.
    /// </summary>
    public double RiseForFall(double[] theta, double logFlux, double fall) => shape.RiseForFall(theta, logFlux, fall);
}
