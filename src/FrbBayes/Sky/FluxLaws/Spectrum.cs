using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>How flux changes with frequency. This base has it not change at all.</summary>
internal class Spectrum : Term
{
    /// <summary>ln(ν / ν₀) for a survey.</summary>
    public virtual double LogFrequency(Survey survey) => 0;

    /// <summary>The exponent α: a flux s at ν is a flux s (ν / ν₀)^−α at the reference frequency.</summary>
    public virtual double Exponent(ReadOnlySpan<double> theta) => 0;

    /// <summary>
    /// Records the slopes in α of the cells' log rates, <paramref name="scale"/> × <paramref name="slopes"/>, and of the bursts'
    /// product.
    /// </summary>
    public virtual void RecordSlopes(
        CellRates rates,
        double scale,
        ReadOnlySpan<double> slopes,
        Span<double> gradient,
        double burstSlope
    )
    { }

    /// <summary>The survey's threshold σ as a log flux at the reference frequency.</summary>
    public double LogThreshold(ReadOnlySpan<double> theta, Survey survey) =>
        Math.Log(survey.Threshold) - Exponent(theta) * LogFrequency(survey);

    public override IEnumerable<double> Traits(Survey survey) => [LogFrequency(survey)];
}
