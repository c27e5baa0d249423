using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.Terms;
using MathNet.Numerics.Integration;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>A user's flux law, summed directly over each beam's nodes, with slopes by central differences.</summary>
internal sealed class UserFluxLaw(UserFluxShape law, ModelDraft draft) : FluxLaw(law, draft.Pivot)
{
    // In ln s, for the density −dΛ/d ln s; and in b and the spectral index, for their slopes.
    private const double Step = UserFluxShape.Step;

    // A term so far below the first, in the logarithm, ends a sum.
    private const double Negligible = -32;
    private const double MostRoughness = 1e-3;

    private readonly UserFluxShape law = law;

    public override IRatePart Bind(Cells cells, IEnumerable<Detection> detections, Spectrum spectrum) =>
        new Part(law, law.Own, LogPivot, new FluxSums(cells, detections, spectrum), spectrum);

    /// <summary>
    /// The sums use six points to a unit of ln s, which suits a smooth law. Where bursts were seen, they are held against many
    /// more.
    /// </summary>
    public override IEnumerable<Warning> Doubts(IReadOnlyList<Survey> surveys, double[] theta)
    {
        double lowest = surveys.Min(survey => Math.Log(survey.Threshold));
        double highest = surveys
            .SelectMany(survey => survey.Bursts, (survey, burst) => burst.LogCorrectedFluxIn(survey.Beam))
            .Append(lowest)
            .Max();
        for (double start = lowest; start <= highest; start += 0.5)
        {
            double Rate(double logFlux) => Math.Exp(LogRateAbove(theta, logFlux) - LogRateAbove(theta, start));
            double coarse = GaussLegendreRule.Integrate(Rate, start, start + 1, 6);
            double fine = GaussLegendreRule.Integrate(Rate, start, start + 1, 64);
            if (Math.Abs(coarse / fine - 1) > MostRoughness)
            {
                string message =
                    $"Your flux law bends too sharply between {Math.Exp(start).Show()} and {Math.Exp(start + 1).Show()} "
                    + $"{draft.Data.UnitLabel} for the sums over beams and bursts, so the numbers may be wrong. Smooth it.";
                return [new Warning("rough-flux-law", message)];
            }
        }

        return [];
    }

    /// <summary>The law at one set of values.</summary>
    private sealed record Shape(UserFluxShape Law, double B, double[] Values)
    {
        public double Log(double logFlux) => Law.Log(logFlux, B, Values);

        public double LogSum(FluxSum sum, double spectralIndex)
        {
            double shift = sum.Shift - spectralIndex * sum.LogFrequency;
            double[] logFluxes = sum.Measure.LogFluxes;
            double first = Log(logFluxes[0] + shift);
            double total = 0;
            for (int i = 0; i < logFluxes.Length; i++)
            {
                double x = logFluxes[i] + shift;
                double below = Log(sum.IsDensity ? x - Step : x) - first;
                double above = sum.IsDensity ? Log(x + Step) - first : below;
                if (!(above > Negligible) && !(Math.Exp(above) * sum.Measure.WeightsFrom[i] > 1e-14 * total))
                    break;
                double localIndex = sum.IsDensity ? (below - above) / (2 * Step) : 1;
                total += sum.Measure.Weights[i] * localIndex * Math.Exp((below + above) / 2);
            }

            return first + Math.Log(total);
        }
    }

    private sealed class Part(UserFluxShape law, UserParameters own, double logPivot, FluxSums sums, Spectrum spectrum)
        : IRatePart
    {
        private readonly double bursts = sums.Bursts.Sum(burst => burst.Power);

        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            var shape = new Shape(law, theta[Index], own.Values(theta));
            double alpha = spectrum.Exponent(theta);
            rates.Clear();

            double step = Step * shape.B;
            gradient[Index] += Slopes(
                shape with
                {
                    B = shape.B - step,
                },
                alpha,
                shape with
                {
                    B = shape.B + step,
                },
                alpha,
                2 * step,
                rates.Slope(Index)
            );
            for (int k = 0; k < own.Count; k++)
            {
                Interval bracket = UserParameters.Bracket(own.All[k], theta);
                Shape below = shape with { Values = own.ValuesWith(theta, k, bracket.Low) };
                Shape above = shape with { Values = own.ValuesWith(theta, k, bracket.High) };
                gradient[own.All[k].Index] += Slopes(below, alpha, above, alpha, bracket.Width, rates.Slope(own.All[k].Index));
            }

            // The row of ln a holds the slopes in α until the spectrum has taken them.
            Span<double> byRate = rates.Slope(LogRate);
            if (spectrum is PowerLawSpectrum)
            {
                spectrum.RecordSlopes(
                    rates,
                    1,
                    byRate,
                    gradient,
                    Slopes(shape, alpha - Step, shape, alpha + Step, 2 * Step, byRate)
                );
            }

            byRate.Fill(1);
            gradient[LogRate] += bursts;

            double product = Fill(shape, alpha, rates.Log);
            for (int cell = 0; cell < sums.Cells.Length; cell++)
                rates.Log[cell] += theta[LogRate];
            return product + bursts * theta[LogRate];
        }

        // Writes the cells' log rates for a = 1, and returns ln of the bursts' product.
        private double Fill(Shape shape, double alpha, Span<double> logRates)
        {
            double atPivot = shape.Log(logPivot);
            for (int cell = 0; cell < sums.Cells.Length; cell++)
                logRates[cell] = sums.Cells[cell].LogWeight + shape.LogSum(sums.Cells[cell].Sum, alpha) - atPivot;
            return sums.LogConstant + sums.Bursts.Sum(burst => burst.Power * (shape.LogSum(burst.Sum, alpha) - atPivot));
        }

        // The same for their slopes between two nearby laws.
        private double Slopes(Shape below, double alphaBelow, Shape above, double alphaAbove, double width, Span<double> slopes)
        {
            var lower = new double[slopes.Length];
            double rise = Fill(above, alphaAbove, slopes) - Fill(below, alphaBelow, lower);
            for (int cell = 0; cell < sums.Cells.Length; cell++)
                slopes[cell] = (slopes[cell] - lower[cell]) / width;
            return rise / width;
        }
    }
}
