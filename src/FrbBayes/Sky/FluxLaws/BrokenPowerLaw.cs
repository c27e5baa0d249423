using System.Buffers;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>Λ(s) = a f(s) / f(pivot), with f(s) = s^−b (1 + (s / s_break)²)^−(b_bright − b)/2.</summary>
internal sealed class BrokenPowerLaw(BrokenFluxShape broken, double pivot) : FluxLaw(broken, pivot)
{
    private readonly BrokenFluxShape broken = broken;

    public override double Steepness(ReadOnlySpan<double> theta) => ShapeOf(theta).Steepness;

    public override IRatePart Bind(Cells cells, IEnumerable<Detection> detections, Spectrum spectrum) =>
        new Part(this, new FluxSums(cells, detections, spectrum), spectrum);

    public override IEnumerable<Unconstrained> Unconstrained(IReadOnlyList<Survey> surveys, double[]? estimate) =>
        broken.WhyBreakIsUnseen(SeenLogFluxes(surveys), estimate) is { } reason ? [new(broken.Break, reason)] : [];

    /// <summary>The bursts' range, beam-corrected where possible; the thresholds' if there are no bursts.</summary>
    public static Interval SeenLogFluxes(IReadOnlyList<Survey> surveys)
    {
        double[] logs = [.. surveys.SelectMany(survey => survey.Bursts.Select(burst => burst.LogCorrectedFluxIn(survey.Beam)))];
        logs = logs.Length > 0 ? logs : [.. surveys.Select(survey => Math.Log(survey.Threshold))];
        return new Interval(logs.Min(), logs.Max());
    }

    private BrokenShape ShapeOf(ReadOnlySpan<double> theta) => broken.At(theta);

    private sealed class Part : IRatePart
    {
        private const int StackLength = 1024;
        private readonly BrokenPowerLaw law;
        private readonly Spectrum spectrum;
        private readonly SharedSums shared;
        private readonly (FluxSum Sum, double LogWeight)[] cells;

        // By column of the shared sums: how often each occurs in the product over bursts, and that times its ln(ν / ν₀).
        private readonly double[] powers;
        private readonly double[] frequencyPowers;
        private readonly double logConstant;
        private readonly double bursts;
        private readonly double sumLogFrequency;

        public Part(BrokenPowerLaw law, FluxSums sums, Spectrum spectrum)
        {
            this.law = law;
            this.spectrum = spectrum;
            cells = sums.Cells;
            logConstant = sums.LogConstant;
            shared = new SharedSums([.. cells.Select(cell => cell.Sum), .. sums.Bursts.Select(burst => burst.Sum)]);
            powers = new double[shared.Columns];
            frequencyPowers = new double[shared.Columns];
            for (int i = 0; i < sums.Bursts.Length; i++)
            {
                int column = shared.ColumnOf[cells.Length + i];
                powers[column] = sums.Bursts[i].Power;
                frequencyPowers[column] = powers[column] * sums.Bursts[i].Sum.LogFrequency;
            }

            bursts = Lanes.Sum(powers);
            sumLogFrequency = Lanes.Sum(frequencyPowers);
        }

        [SkipLocalsInit]
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            int length = ShapeRows.Count * shared.Columns;
            double[]? rented = length > StackLength ? ArrayPool<double>.Shared.Rent(length) : null;
            Span<double> scratch = rented is null ? stackalloc double[length] : rented;
            var logs = new ShapeRows(scratch[..length]);
            BrokenShape shape = law.ShapeOf(theta);
            shared.Evaluate(shape, spectrum.Exponent(theta), logs);

            LogValue pivot = shape.At(law.LogPivot);
            double logScale = theta[LogRate] - pivot.Value;
            double product = logConstant + bursts * logScale + Lanes.Dot(powers, logs.Values);
            double byAlpha = shape.Faint * sumLogFrequency + Lanes.Dot(frequencyPowers, logs.ByBreak);
            gradient[LogRate] += bursts;
            gradient[Index] += Lanes.Dot(powers, logs.ByIndex) - bursts * pivot.ByIndex;
            gradient[law.broken.Bright.Index] += Lanes.Dot(powers, logs.ByBright) - bursts * pivot.ByBright;
            gradient[law.broken.Break.Index] += Lanes.Dot(powers, logs.ByBreak) - bursts * pivot.ByBreak;

            // The row of ln a holds the slopes in α until the spectrum has taken them.
            rates.Clear();
            Span<double> logRates = rates.Log;
            Span<double> byIndex = rates.Slope(Index);
            Span<double> byBright = rates.Slope(law.broken.Bright.Index);
            Span<double> byBreak = rates.Slope(law.broken.Break.Index);
            Span<double> byRate = rates.Slope(LogRate);
            for (int cell = 0; cell < cells.Length; cell++)
            {
                int column = shared.ColumnOf[cell];
                logRates[cell] = logScale + cells[cell].LogWeight + logs.Values[column];
                byIndex[cell] = logs.ByIndex[column] - pivot.ByIndex;
                byBright[cell] = logs.ByBright[column] - pivot.ByBright;
                byBreak[cell] = logs.ByBreak[column] - pivot.ByBreak;
                byRate[cell] = cells[cell].Sum.LogFrequency * (shape.Faint + logs.ByBreak[column]);
            }

            spectrum.RecordSlopes(rates, 1, byRate, gradient, byAlpha);
            byRate.Fill(1);
            if (rented is not null)
                ArrayPool<double>.Shared.Return(rented);
            return product;
        }
    }
}
