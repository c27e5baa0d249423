using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Model;

namespace FrbBayes.FluxLaws;

/// <summary>Λ(s) = a f(s) / f(pivot), with f(s) = s^−b (1 + (s / s_break)²)^−(b_bright − b)/2.</summary>
internal sealed class BrokenPowerLaw : FluxLaw
{
    public const string BrightName = "b_bright",
        BreakName = "s_break";
    private readonly Parameter bright,
        logBreak;
    private readonly string unit;

    public BrokenPowerLaw(ModelParts parts)
        : base(parts.Pivot)
    {
        unit = parts.Data.UnitLabel;
        Interval seen = SeenLogFluxes(parts.Data.Surveys);
        bright = parts.Add(ModelParts.Slope(BrightName, "index above the break") with { Starts = [2], DefaultsToIndex = true });
        logBreak = parts.Add(
            new Parameter(BreakName, $"{parts.Data.Quantity} of the break, in {unit}")
            {
                Unit = unit,
                Domain = Interval.Positive,
                IsLogarithmic = true,
                SearchLimits = new(seen.Low - 8, seen.High + 8),
                Starts = [seen.Low + 0.5 * seen.Width, seen.Low + 0.2 * seen.Width, seen.Low + 0.8 * seen.Width],
            }
        );
    }

    public override double LogRateAbove(ReadOnlySpan<double> theta, double logFlux) =>
        theta[LogRate] + ShapeOf(theta).At(logFlux).Value - ShapeOf(theta).At(LogPivot).Value;

    public override IRatePart Bind(Cells cells, IEnumerable<Detection> detections, Spectrum spectrum) =>
        new Part(this, new FluxSums(cells, detections, spectrum), spectrum);

    public override IEnumerable<(Parameter, string)> Unconstrained(IReadOnlyList<Survey> surveys, double[]? estimate)
    {
        Interval seen = SeenLogFluxes(surveys);
        if (estimate is not null && !seen.Contains(estimate[logBreak.Index]))
            yield return (logBreak, $"the best break lies outside the observed range of {seen.Map(Math.Exp).Show()} {unit}");
    }

    // The bursts' range, beam-corrected where possible; the thresholds' if there are no bursts.
    private static Interval SeenLogFluxes(IReadOnlyList<Survey> surveys)
    {
        double[] logs = [.. surveys.SelectMany(survey => survey.Bursts.Select(burst => burst.LogCorrectedFluxIn(survey.Beam)))];
        logs = logs.Length > 0 ? logs : [.. surveys.Select(survey => Math.Log(survey.Threshold))];
        return new Interval(logs.Min(), logs.Max());
    }

    private Shape ShapeOf(ReadOnlySpan<double> theta) =>
        new(theta[Index], theta[bright.Index] - theta[Index], theta[logBreak.Index]);

    /// <summary>A logarithm with its slopes in b, b_bright and ln s_break. Its slope in ln s is −b less the last.</summary>
    private readonly record struct LogValue(double Value, double ByIndex, double ByBright, double ByBreak);

    private readonly record struct Shape(double Faint, double Steepening, double LogBreak)
    {
        public LogValue At(double x)
        {
            double u = 2 * (x - LogBreak),
                small = Math.Exp(-Math.Abs(u)),
                bend = (Math.Max(u, 0) + Math.Log(1 + small)) / 2;
            return new LogValue(-Faint * x - Steepening * bend, bend - x, -bend, Steepening * (u > 0 ? 1 : small) / (1 + small));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public LogValue Sum(in FluxSum sum, double alpha)
        {
            FluxMeasure measure = sum.Measure;
            Span<Vector<double>> nodes = measure.LogFluxes.AsSpan().Vectors(),
                weights = measure.Weights.AsSpan().Vectors();
            double shift = sum.Shift - alpha * sum.LogFrequency,
                reference = At(measure.LogFluxes[0] + shift).Value;
            Vector<double> one = Vector<double>.One,
                floor = new(-700),
                density = new(sum.IsDensity ? 1 : 0);
            Vector<double> total = default,
                byIndex = default,
                byBright = default,
                byBreak = default;
            for (int i = 0; i < nodes.Length; i++)
            {
                Vector<double> x = nodes[i] + new Vector<double>(shift),
                    past = x - new Vector<double>(LogBreak);
                Vector<double> small = Inlined.Exp(Vector.MaxNative(-2 * Vector.Abs(past), floor));
                Vector<double> bend = Vector.MaxNative(past, default) + 0.5 * Inlined.Log(one + small);
                Vector<double> above = Vector.ConditionalSelect(Vector.GreaterThan(past, default), one, small) / (one + small);
                Vector<double> rate = Inlined.Exp(
                    Vector.MaxNative(-Faint * x - Steepening * bend - new Vector<double>(reference), floor)
                );

                // A density is the rate times the local index, b + (b_bright − b) · above.
                Vector<double> weighted = weights[i] * rate,
                    extra = density * weighted;
                Vector<double> term = weighted + extra * (new Vector<double>(Faint - 1) + Steepening * above);
                total += term;
                byIndex += term * (bend - x) + extra * (one - above);
                byBright += extra * above - term * bend;
                byBreak += above * (term - 2 * extra * (one - above));
                if (rate[0] * measure.WeightsFrom[(i + 1) * Vector<double>.Count] < 1e-14 * total[0])
                    break;
            }

            double all = Vector.Sum(total);
            return new LogValue(
                reference + Math.Log(all),
                Vector.Sum(byIndex) / all,
                Vector.Sum(byBright) / all,
                Steepening * Vector.Sum(byBreak) / all
            );
        }
    }

    private sealed class Part(BrokenPowerLaw law, FluxSums sums, Spectrum spectrum) : IRatePart
    {
        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            (int bright, int logBreak, Shape shape) = (law.bright.Index, law.logBreak.Index, law.ShapeOf(theta));
            LogValue pivot = shape.At(law.LogPivot);
            double alpha = spectrum.Exponent(theta),
                logScale = theta[LogRate] - pivot.Value,
                product = sums.LogConstant,
                byAlpha = 0;
            foreach ((FluxSum sum, double power) in sums.Bursts)
            {
                LogValue log = shape.Sum(sum, alpha);
                product += power * (logScale + log.Value);
                gradient[LogRate] += power;
                gradient[Index] += power * (log.ByIndex - pivot.ByIndex);
                gradient[bright] += power * (log.ByBright - pivot.ByBright);
                gradient[logBreak] += power * (log.ByBreak - pivot.ByBreak);
                byAlpha += power * sum.LogFrequency * (shape.Faint + log.ByBreak);
            }

            // The row of ln a holds the slopes in α until the spectrum has taken them.
            rates.Clear();
            for (int cell = 0; cell < sums.Cells.Length; cell++)
            {
                (FluxSum sum, double logWeight) = sums.Cells[cell];
                LogValue log = shape.Sum(sum, alpha);
                rates.Log[cell] = logScale + logWeight + log.Value;
                rates.Slope(Index)[cell] = log.ByIndex - pivot.ByIndex;
                rates.Slope(bright)[cell] = log.ByBright - pivot.ByBright;
                rates.Slope(logBreak)[cell] = log.ByBreak - pivot.ByBreak;
                rates.Slope(LogRate)[cell] = sum.LogFrequency * (shape.Faint + log.ByBreak);
            }

            spectrum.RecordSlopes(rates, 1, rates.Slope(LogRate), gradient, byAlpha);
            rates.Slope(LogRate).Fill(1);
            return product;
        }
    }
}
