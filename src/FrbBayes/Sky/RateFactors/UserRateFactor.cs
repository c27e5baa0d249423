using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.RateFactors;

/// <summary>A user's rate factor, with slopes by central differences.</summary>
internal sealed class UserRateFactor(IRateFactor factor, ParameterList parameters) : RateFactor
{
    private readonly UserParameters own = new(factor, parameters);

    public override bool ReadsEverything => true;

    // Where the time is unknown the factor cancels against the normalisation.
    public override IRatePart Bind(Cells cells, IReadOnlyList<Survey> surveys) =>
        new Part(factor, own, cells, [.. surveys.Where(survey => survey.TimedBursts > 0)]);

    private sealed class Part(IRateFactor factor, UserParameters own, Cells cells, Survey[] detecting) : IRatePart
    {
        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            for (int k = 0; k < own.Count; k++)
            {
                Interval bracket = UserParameters.Bracket(own.All[k], theta);
                double[] below = own.ValuesWith(theta, k, bracket.Low);
                double[] above = own.ValuesWith(theta, k, bracket.High);
                Span<double> slopes = rates.Slope(own.All[k].Index);
                slopes.Clear();
                for (int cell = 0; cell < cells.Count; cell++)
                {
                    slopes[cell] =
                        (factor.LogFactor(cells[cell][0], above) - factor.LogFactor(cells[cell][0], below)) / bracket.Width;
                }

                gradient[own.All[k].Index] += (LogProduct(above) - LogProduct(below)) / bracket.Width;
            }

            double[] values = own.Values(theta);
            for (int cell = 0; cell < cells.Count; cell++)
                rates.Log[cell] += factor.LogFactor(cells[cell][0], values);
            return LogProduct(values);
        }

        private double LogProduct(double[] values) =>
            detecting.Sum(survey => survey.BurstCount * factor.LogFactor(survey, values));
    }
}
