using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.RateFactors;

/// <summary>A user's rate factor, with slopes by central differences.</summary>
internal sealed class UserRateFactor(IRateFactor factor, ParameterList parameters) : RateFactor
{
    private readonly UserParameters own = new(factor, parameters);

    public override bool ReadsEverything => true;

    // Each survey of known time is a cell. Where the time is unknown the factor cancels against the normalisation.
    public override IRatePart Bind(Cells cells, IReadOnlyList<Survey> surveys)
    {
        var observed = new HashSet<Survey>(surveys, ReferenceEqualityComparer.Instance);
        Survey[] byCell = [.. Enumerable.Range(0, cells.Count).Select(cell => cells[cell][0])];
        return new Part(factor, own, byCell, Array.ConvertAll(byCell, one => observed.Contains(one) ? one.TimedBursts : 0));
    }

    private sealed class Part(IRateFactor factor, UserParameters own, Survey[] surveys, int[] bursts) : IRatePart
    {
        public int GradientCost => 1 + 2 * own.Count;

        public double ApplyWithoutSlopes(ReadOnlySpan<double> theta, CellRates rates)
        {
            double[] values = own.Values(theta);
            double logProduct = 0;
            for (int cell = 0; cell < surveys.Length; cell++)
            {
                double log = factor.LogFactor(surveys[cell], values);
                rates.Log[cell] += log;
                logProduct += bursts[cell] > 0 ? bursts[cell] * log : 0;
            }

            return logProduct;
        }

        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            for (int k = 0; k < own.Count; k++)
            {
                Interval bracket = UserParameters.Bracket(own.All[k], theta);
                double[] below = own.ValuesWith(theta, k, bracket.Low);
                double[] above = own.ValuesWith(theta, k, bracket.High);
                Span<double> slopes = rates.Slope(own.All[k].Index);
                slopes.Clear();
                for (int cell = 0; cell < surveys.Length; cell++)
                {
                    double rise = factor.LogFactor(surveys[cell], above) - factor.LogFactor(surveys[cell], below);
                    slopes[cell] = rise / bracket.Width;
                    gradient[own.All[k].Index] += bursts[cell] * slopes[cell];
                }
            }

            return ApplyWithoutSlopes(theta, rates);
        }
    }
}
