namespace FrbBayes.Inference.Priors;

/// <summary>The shape of a prior, before it is truncated and normalised.</summary>
internal abstract class Distribution
{
    /// <summary>The log density, on the same scale as <see cref="Mass"/>, and its slope.</summary>
    public abstract double LogDensity(double x, out double slope);

    /// <summary>The integral of the density over a range; infinite for an improper prior.</summary>
    public abstract double Mass(Interval range);

    /// <summary>The log density of y = ln x, and its slope in y.</summary>
    public virtual double LogDensityOfLog(double y, out double slope)
    {
        double x = Math.Exp(y);
        double value = LogDensity(x, out slope) + y;
        slope = slope * x + 1;
        return value;
    }
}
