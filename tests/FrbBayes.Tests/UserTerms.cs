using FrbBayes.Inference.Fitting;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Tests;

/// <summary>Terms written as a user would write them.</summary>
internal static class UserTerms
{
    public sealed class CutOff : IFluxLaw
    {
        public IReadOnlyList<Parameter> Parameters => [Scale("s_cut")];

        public double LogShape(double flux, double b, ReadOnlySpan<double> values) => -b * Math.Log(flux) - flux / values[0];
    }

    public sealed class Step : IFluxLaw
    {
        public IReadOnlyList<Parameter> Parameters => [];

        public double LogShape(double flux, double b, ReadOnlySpan<double> values) =>
            -b * Math.Log(flux) - Math.Tanh(100 * (flux - 1));
    }

    public sealed class Bend : IFluxLaw
    {
        public IReadOnlyList<Parameter> Parameters => [new("steep", "index above the bend"), Scale("bend")];

        public double LogShape(double flux, double b, ReadOnlySpan<double> values) =>
            -b * Math.Log(flux) - (values[0] - b) * Math.Log(double.Hypot(1, flux / values[1]));
    }

    public sealed class Trend(string column = "x") : IRateFactor
    {
        public IReadOnlyList<Parameter> Parameters => [new("trend", "ln rate per unit of the column")];

        public double LogFactor(Survey survey, ReadOnlySpan<double> values) =>
            values[0] * ColumnText.Number(survey.Columns[column])!.Value;
    }

    public sealed class LogNormalRates : ICountLaw
    {
        public IReadOnlyList<Parameter> Parameters =>
            [new("width", "of ln rate") { Domain = Interval.Positive, IncludesLowerBound = true }];

        public double LogMultiplier(double z, ReadOnlySpan<double> values) => values[0] * z - values[0] * values[0] / 2;
    }

    public sealed class GammaRates : ICountLaw
    {
        public IReadOnlyList<Parameter> Parameters => [new("spread", "of the rates") { Domain = Interval.Positive }];

        // Newton's method on the logarithm of the nearer tail, which keeps its digits far out.
        public double LogMultiplier(double z, ReadOnlySpan<double> values)
        {
            double shape = 1 / (values[0] * values[0]);
            double target = Math.Log(Normal.CDF(0, 1, -Math.Min(Math.Abs(z), 30)));
            double logGamma = SpecialFunctions.GammaLn(shape);
            double log =
                z < 0 ? Math.Min((target + Math.Log(shape) + logGamma) / shape, Math.Log(shape)) : Math.Log(2 * shape - target);
            for (int i = 0; i < 50 && log > -30; i++)
            {
                double x = Math.Exp(log);
                double tail =
                    z < 0 ? SpecialFunctions.GammaLowerRegularized(shape, x) : SpecialFunctions.GammaUpperRegularized(shape, x);
                double step = (target - Math.Log(tail)) * tail / Math.Exp(shape * log - x - logGamma);
                log += z < 0 ? step : -step;
                if (Math.Abs(step) < 1e-12)
                    break;
            }

            return log - Math.Log(shape);
        }
    }

    /// <summary>The multiplier steps up by a factor e² as z passes 0.3.</summary>
    public sealed class SteppedRates(double steepness) : ICountLaw
    {
        public IReadOnlyList<Parameter> Parameters => [];

        public double LogMultiplier(double z, ReadOnlySpan<double> values) => 0.1 * z + Math.Tanh(steepness * (z - 0.3));
    }

    public sealed class Rising : IFluxLaw
    {
        public IReadOnlyList<Parameter> Parameters => [];

        public double LogShape(double flux, double b, ReadOnlySpan<double> values) => b * Math.Log(flux);
    }

    /// <summary>A bump, as someone might add who takes the law for the density of bursts.</summary>
    public sealed class Bump(double height) : IFluxLaw
    {
        public IReadOnlyList<Parameter> Parameters => [];

        public double LogShape(double flux, double b, ReadOnlySpan<double> values) =>
            -b * Math.Log(flux) + height * Math.Exp(-Math.Pow(Math.Log(flux / 200), 2));
    }

    private static Parameter Scale(string name) => new(name, name) { Domain = Interval.Positive, IsLogarithmic = true };
}
