using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Inference.Priors;

/// <summary>Density x^alpha: uniform at 0, log-uniform at −1.</summary>
internal sealed class PowerLawDistribution(double alpha) : Distribution
{
    public double Alpha => alpha;

    public override double LogDensity(double x, out double slope)
    {
        slope = alpha == 0 ? 0 : alpha / x;
        return alpha == 0 ? 0 : alpha * Math.Log(x);
    }

    public override double LogDensityOfLog(double y, out double slope) => (slope = alpha + 1) * y;

    public override double Mass(Interval range) =>
        alpha == -1
            ? Math.Log(range.High) - Math.Log(range.Low)
            : (Math.Pow(range.High, alpha + 1) - Math.Pow(range.Low, alpha + 1)) / (alpha + 1);
}

/// <summary>A distribution that is symmetric about its location.</summary>
internal abstract class SymmetricDistribution(double location, double scale) : Distribution
{
    private readonly double logScale = Math.Log(scale);
    private readonly double perScale = 1 / scale;

    public override double LogDensity(double x, out double slope)
    {
        double value = StandardLogDensity((x - location) * perScale, out slope);
        slope *= perScale;
        return value - logScale;
    }

    // An upper tail is reflected into the lower one, where the distribution function keeps its digits.
    public override double Mass(Interval range)
    {
        (double low, double high) = range.Map(x => (x - location) / scale);
        return low > 0 ? Below(-low) - Below(-high) : Below(high) - Below(low);
    }

    protected abstract double StandardLogDensity(double z, out double slope);

    protected abstract double StandardCdf(double z);

    private double Below(double z) =>
        double.IsFinite(z) ? StandardCdf(z)
        : z > 0 ? 1
        : 0;
}

internal sealed class NormalDistribution(double mu, double sigma) : SymmetricDistribution(mu, sigma)
{
    protected override double StandardLogDensity(double z, out double slope) => (slope = -z) * z / 2 - Constants.LogSqrt2Pi;

    protected override double StandardCdf(double z) => Normal.CDF(0, 1, z);
}

internal sealed class StudentTDistribution(double df, double mu, double scale) : SymmetricDistribution(mu, scale)
{
    private readonly double logPeak = StudentT.PDFLn(0, 1, df, 0);

    protected override double StandardLogDensity(double z, out double slope)
    {
        slope = -(df + 1) * z / (df + z * z);
        return logPeak - (df + 1) / 2 * Math.Log(1 + z * z / df);
    }

    protected override double StandardCdf(double z) => StudentT.CDF(0, 1, df, z);
}

internal sealed class LogNormalDistribution(double mu, double sigma) : Distribution
{
    private readonly NormalDistribution ofLog = new(mu, sigma);

    public override double LogDensity(double x, out double slope)
    {
        double y = Math.Log(x);
        double value = ofLog.LogDensity(y, out slope);
        slope = (slope - 1) / x;
        return value - y;
    }

    public override double LogDensityOfLog(double y, out double slope) => ofLog.LogDensity(y, out slope);

    public override double Mass(Interval range) => ofLog.Mass(range.Map(Math.Log));
}

internal sealed class GammaDistribution(double shape, double scale) : Distribution
{
    private readonly double logNorm = SpecialFunctions.GammaLn(shape) + shape * Math.Log(scale);

    public override double LogDensity(double x, out double slope)
    {
        slope = (shape - 1) / x - 1 / scale;
        return (shape - 1) * Math.Log(x) - x / scale - logNorm;
    }

    public override double LogDensityOfLog(double y, out double slope)
    {
        double scaled = Math.Exp(y) / scale;
        slope = shape - scaled;
        return shape * y - scaled - logNorm;
    }

    public override double Mass(Interval range) => Below(range.High) - Below(range.Low);

    private double Below(double x) => double.IsFinite(x) ? SpecialFunctions.GammaLowerRegularized(shape, x / scale) : 1;
}

internal sealed class BetaDistribution(double alpha, double beta, Interval ends) : Distribution
{
    private readonly double logNorm = SpecialFunctions.BetaLn(alpha, beta) + (alpha + beta - 1) * Math.Log(ends.Width);

    public override double LogDensity(double x, out double slope)
    {
        // A point that rounds onto an end would give an infinite density when a shape is below 1.
        double least = 1e-16 * ends.Width;
        double above = Math.Max(x - ends.Low, least);
        double below = Math.Max(ends.High - x, least);
        slope = (alpha - 1) / above - (beta - 1) / below;
        return (alpha - 1) * Math.Log(above) + (beta - 1) * Math.Log(below) - logNorm;
    }

    public override double Mass(Interval range) => range.Map(x => Beta.CDF(alpha, beta, (x - ends.Low) / ends.Width)).Width;
}
