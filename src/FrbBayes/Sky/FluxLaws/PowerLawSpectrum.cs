using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>Flux goes as ν^α, and the rate is quoted at 1400 MHz.</summary>
internal sealed class PowerLawSpectrum(ParameterList parameters) : Spectrum
{
    public const string Name = "spectral_index";
    private const double ReferenceMhz = 1400;

    private readonly Parameter index = parameters.Add(
        new Parameter(Name, "flux ∝ frequency^spectral_index; a is at 1400 MHz")
        {
            SearchLimits = new(-100, 100),
            Starts = [0],
            NullValue = 0,
        }
    );

    public override double LogFrequency(Survey survey) => Math.Log(survey.FrequencyMhz!.Value / ReferenceMhz);

    public override double Exponent(ReadOnlySpan<double> theta) => theta[index.Index];

    public override void RecordSlopes(
        CellRates rates,
        double scale,
        ReadOnlySpan<double> slopes,
        Span<double> gradient,
        double burstSlope
    )
    {
        Span<double> row = rates.Slope(index.Index);
        for (int cell = 0; cell < row.Length; cell++)
            row[cell] = scale * slopes[cell];
        gradient[index.Index] += burstSlope;
    }

    public override string? Lacks(IReadOnlyList<Survey> surveys) =>
        MissingColumn(Name, "the column freq_mhz", surveys.Where(survey => survey.FrequencyMhz is null));

    public override IEnumerable<Unconstrained> Unconstrained(IReadOnlyList<Survey> surveys, double[]? estimate) =>
        IsConstant(surveys) ? [new(index, "the surveys with a known time all share one frequency")] : [];
}
