using FrbBayes.FluxLaws;
using FrbBayes.Inference.Matrices;
using FrbBayes.Model;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Fitting;

/// <summary>
/// The paper's parametric bootstrap: normal draws of (α, β) = (ab, b + 1) with the inverse Hessian as covariance, redrawn while
/// a or b is not positive. Other parameters are drawn jointly, as they are; those without a standard error are held.
/// </summary>
internal sealed class Bootstrap
{
    private readonly MaximumLikelihood fit;
    private readonly Parameter[] drawn;
    private readonly double[][] columns;

    private Bootstrap(MaximumLikelihood fit, Parameter[] drawn, double[][] columns) =>
        (this.fit, this.drawn, this.columns) = (fit, drawn, columns);

    public static Bootstrap? Draw(MaximumLikelihood fit, int count, RandomStream random)
    {
        Parameter[] drawn = [.. fit.Model.Free.Where(parameter => fit.StandardError(parameter) is not null)];
        int size = drawn.Length,
            rate = Array.IndexOf(drawn, fit.Model.Rate),
            index = Array.IndexOf(drawn, fit.Model.Index);
        if (
            count == 0
            || size == 0
            || Cholesky.Of(Square.Select(fit.Covariance, [.. drawn.Select(p => p.Index)])) is not { } factor
        )
        {
            return null;
        }

        double[] estimates = [.. drawn.Select(p => p.Natural(fit.Theta[p.Index]))],
            origin = new double[size],
            shift = new double[size];
        double[][] columns = [.. drawn.Select(_ => new double[count])];
        double b = fit.Theta[FluxLaw.Index];
        for (int draw = 0; draw < count;)
        {
            // A shift in θ, carried linearly into the paper's coordinates: Δα / α = Δ ln a + Δb / b.
            factor.Draw(origin, 1, random, shift);
            double indexRatio = index < 0 ? 1 : 1 + shift[index] / b,
                alphaRatio = rate < 0 ? 1 : shift[rate] + indexRatio;
            if (indexRatio <= 0 || alphaRatio <= 0)
                continue;
            for (int i = 0; i < size; i++)
            {
                columns[i][draw] =
                    i == rate
                        ? estimates[i] * alphaRatio / indexRatio
                        : estimates[i] + shift[i] * (drawn[i].IsLogarithmic ? estimates[i] : 1);
            }

            draw++;
        }

        return new Bootstrap(fit, drawn, columns);
    }

    public Interval? IntervalOf(Parameter parameter, double level)
    {
        // Selection rather than a sort, which was a fifth of a calibration's time.
        double[]? draws = Array.IndexOf(drawn, parameter) is >= 0 and var i ? [.. columns[i]] : null;
        return draws is null
            ? null
            : Interval.EqualTailed(p => ArrayStatistics.QuantileCustomInplace(draws, p, QuantileDefinition.R7), level);
    }

    /// <summary>Up to <paramref name="most"/> draws of θ, each moved inside the range where the model is defined.</summary>
    public double[][] Thetas(int most) =>
        [
            .. Enumerable
                .Range(0, Math.Min(most, columns[0].Length))
                .Select(draw =>
                {
                    double[] theta = [.. fit.Theta];
                    foreach ((Parameter parameter, double[] column) in drawn.Zip(columns))
                    {
                        theta[parameter.Index] = parameter.SearchLimits.Clamp(
                            parameter.Working(parameter.Domain.Clamp(column[draw]))
                        );
                    }
                    return theta;
                }),
        ];
}
