using System.Buffers;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.Terms;
using MathNet.Numerics.Integration;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>A user's flux law, summed from a table where that is accurate, with slopes by central differences.</summary>
internal sealed class UserFluxLaw(UserFluxShape form, ModelDraft draft) : FluxLaw(form, draft.Pivot)
{
    // In ln b and in the spectral index, for their slopes.
    private const double Step = 1e-4;
    private const double MostRoughness = 1e-3;

    // In ln s. A beam's outskirts see fluxes this far above the brightest that was recorded.
    private const double BeamReach = 7;

    private readonly UserParameters own = form.Own;

    public override IRatePart Bind(Cells cells, IEnumerable<Detection> detections, Spectrum spectrum) =>
        new Part(this, new FluxSums(cells, detections, spectrum), spectrum);

    public override IEnumerable<Warning> Doubts(IReadOnlyList<Survey> surveys, double[] theta)
    {
        double lowest = surveys.Min(survey => Math.Log(survey.Threshold));
        double highest = surveys
            .SelectMany(survey => survey.Bursts, (survey, burst) => burst.LogCorrectedFluxIn(survey.Beam))
            .Append(surveys.Max(survey => Math.Log(survey.Threshold)))
            .Max();
        Warning? rise = form.Rise(theta, new Interval(lowest, highest + BeamReach));
        return new[] { rise, Roughness(ShapeOf(theta), lowest, highest) }.OfType<Warning>();
    }

    public void RequireFalling(double[] start) =>
        form.RequireFalling(start, draft.Data.Surveys.Select(survey => Math.Log(survey.Threshold)).DefaultIfEmpty().Min());

    private UserShape ShapeOf(ReadOnlySpan<double> theta) => form.At(theta);

    // The beams have six nodes to a unit of ln s, which suits a smooth law. Where bursts were seen, they are held against more.
    private Warning? Roughness(UserShape shape, double lowest, double highest)
    {
        for (double start = lowest; start <= highest; start += 0.5)
        {
            double Rate(double logFlux) => Math.Exp(shape.Log(logFlux) - shape.Log(start));
            double coarse = GaussLegendreRule.Integrate(Rate, start, start + 1, 6);
            double fine = GaussLegendreRule.Integrate(Rate, start, start + 1, 64);
            if (Math.Abs(coarse / fine - 1) > MostRoughness)
            {
                string message =
                    $"Your flux law bends too sharply {form.Between(start, start + 1)} for the sums over beams and bursts, "
                    + "so the numbers may be wrong. Smooth it.";
                return new Warning("rough-flux-law", message);
            }
        }

        return null;
    }

    private sealed class Part : IRatePart
    {
        private readonly UserFluxLaw law;
        private readonly FluxSums sums;
        private readonly Spectrum spectrum;
        private readonly UserSums shared;
        private readonly double bursts;

        public Part(UserFluxLaw law, FluxSums sums, Spectrum spectrum)
        {
            this.law = law;
            this.sums = sums;
            this.spectrum = spectrum;
            shared = new UserSums([.. sums.Cells.Select(cell => cell.Sum), .. sums.Bursts.Select(burst => burst.Sum)]);
            bursts = sums.Bursts.Sum(burst => burst.Power);
        }

        // The value, and two more for b, for each of the law's own parameters, and for a spectral index.
        public int GradientCost => 1 + 2 * (1 + law.own.Count + (spectrum is PowerLawSpectrum ? 1 : 0));

        public double ApplyWithoutSlopes(ReadOnlySpan<double> theta, CellRates rates)
        {
            rates.Log.Clear();
            return Fill(law.ShapeOf(theta), theta[LogRate], spectrum.Exponent(theta), rates.Log);
        }

        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            UserParameters own = law.own;
            UserShape shape = law.ShapeOf(theta);
            double alpha = spectrum.Exponent(theta);
            rates.Clear();

            double step = Step * shape.B;
            UserShape shallower = shape with { B = shape.B - step };
            UserShape steeper = shape with { B = shape.B + step };
            gradient[Index] += Slopes(shallower, alpha, steeper, alpha, 2 * step, rates, Index);
            for (int k = 0; k < own.Count; k++)
            {
                Interval bracket = UserParameters.Bracket(own.All[k], theta);
                UserShape below = shape with { Values = own.ValuesWith(theta, k, bracket.Low) };
                UserShape above = shape with { Values = own.ValuesWith(theta, k, bracket.High) };
                gradient[own.All[k].Index] += Slopes(below, alpha, above, alpha, bracket.Width, rates, own.All[k].Index);
            }

            // The row of ln a holds the slopes in α until the spectrum has taken them.
            if (spectrum is PowerLawSpectrum)
            {
                double ofBursts = Slopes(shape, alpha - Step, shape, alpha + Step, 2 * Step, rates, LogRate);
                spectrum.RecordSlopes(rates, 1, rates.Slope(LogRate), gradient, ofBursts);
            }

            rates.Slope(LogRate).Fill(1);
            gradient[LogRate] += bursts;
            return Fill(shape, theta[LogRate], alpha, rates.Log);
        }

        // Writes the cells' log rates, and returns ln of the bursts' product.
        private double Fill(in UserShape shape, double logRate, double alpha, Span<double> logRates)
        {
            double[] logs = ArrayPool<double>.Shared.Rent(shared.ColumnOf.Length);
            shared.Evaluate(shape, alpha, logs);
            double logScale = logRate - shape.Log(law.LogPivot);
            int cells = sums.Cells.Length;
            for (int cell = 0; cell < cells; cell++)
                logRates[cell] = logScale + sums.Cells[cell].LogWeight + logs[shared.ColumnOf[cell]];
            double product = sums.LogConstant;
            for (int i = 0; i < sums.Bursts.Length; i++)
                product += sums.Bursts[i].Power * (logScale + logs[shared.ColumnOf[cells + i]]);
            ArrayPool<double>.Shared.Return(logs);
            return product;
        }

        // The same for their slopes between two nearby laws, in one parameter's row. The row of log rates is its scratch.
        private double Slopes(
            in UserShape below,
            double alphaBelow,
            in UserShape above,
            double alphaAbove,
            double width,
            CellRates rates,
            int parameter
        )
        {
            Span<double> slopes = rates.Slope(parameter);
            double rise = Fill(above, 0, alphaAbove, slopes) - Fill(below, 0, alphaBelow, rates.Log);
            for (int cell = 0; cell < sums.Cells.Length; cell++)
                slopes[cell] = (slopes[cell] - rates.Log[cell]) / width;
            return rise / width;
        }
    }
}
