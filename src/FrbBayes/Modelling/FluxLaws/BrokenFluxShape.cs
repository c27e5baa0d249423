using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Modelling.FluxLaws;

/// <summary>f(s) = s^−b (1 + (s / s_break)²)^−(b_bright − b)/2.</summary>
internal sealed class BrokenFluxShape : FluxShape
{
    public const string BrightName = "b_bright";
    public const string BreakName = "s_break";

    public BrokenFluxShape(ParameterList list, Parameter index, string quantity, string unit, Interval seen)
        : base(index)
    {
        Bright = list.Add(
            FluxIndex.Declare(BrightName, "index above the break") with
            {
                Starts = [2],
            },
            whenAbsentEquals: FluxIndex.Name
        );
        Break = list.Add(
            new Parameter(BreakName, $"{quantity} of the break, in {unit}")
            {
                Unit = unit,
                Domain = Interval.Positive,
                IsLogarithmic = true,
                SearchLimits = new(seen.Low - 8, seen.High + 8),
                Starts = [seen.Low + 0.5 * seen.Width, seen.Low + 0.2 * seen.Width, seen.Low + 0.8 * seen.Width],
            }
        );
    }

    public static IReadOnlyList<string> Names { get; } = [BrightName, BreakName];

    public Parameter Bright { get; }

    public Parameter Break { get; }

    public override IReadOnlyList<Parameter> Further => [Bright, Break];

    public BrokenShape At(ReadOnlySpan<double> theta) =>
        new(theta[Index.Index], theta[Bright.Index] - theta[Index.Index], theta[Break.Index]);

    /// <summary>Why data with this range of log fluxes cannot place the estimated break; null if they can.</summary>
    public string? WhyBreakIsUnseen(Interval seen, double[]? estimate) =>
        estimate is null || seen.Contains(estimate[Break.Index])
            ? null
            : $"the best break lies outside the observed range of {seen.Map(Math.Exp).Show()} {Break.Unit}";

    public override void Fill(ReadOnlySpan<double> theta, LawValue what, ReadOnlySpan<double> logFluxes, Span<double> values)
    {
        BrokenShape shape = At(theta);
        for (int i = 0; i < logFluxes.Length; i++)
            values[i] = ValueOf(shape, what, logFluxes[i]).Value;
    }

    public override void AddSlopes(
        ReadOnlySpan<double> theta,
        LawValue what,
        ReadOnlySpan<double> logFluxes,
        ReadOnlySpan<double> weights,
        Span<double> gradient
    )
    {
        BrokenShape shape = At(theta);
        for (int i = 0; i < logFluxes.Length; i++)
        {
            LogValue value = ValueOf(shape, what, logFluxes[i]);
            gradient[Index.Index] += weights[i] * value.ByIndex;
            gradient[Bright.Index] += weights[i] * value.ByBright;
            gradient[Break.Index] += weights[i] * value.ByBreak;
        }
    }

    private static LogValue ValueOf(in BrokenShape shape, LawValue what, double logFlux) =>
        what == LawValue.Density ? shape.DensityAt(logFlux) : shape.At(logFlux);
}
