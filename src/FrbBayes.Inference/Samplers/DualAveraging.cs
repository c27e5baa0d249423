namespace FrbBayes.Inference.Samplers;

/// <summary>Steers a step size to a mean acceptance rate (Hoffman and Gelman 2014, section 3.2.1).</summary>
internal sealed class DualAveraging(double initialStep, double targetAcceptance)
{
    // Gamma is above the paper's 0.05: the metric starts close to right, and calmer iterates land nearer the target.
    private const double Gamma = 0.15;
    private const double Delay = 10;
    private const double Kappa = 0.75;
    private readonly double centre = Math.Log(initialStep);
    private double shortfall;
    private double logAverage = Math.Log(initialStep);
    private int count;

    public double Average => Math.Exp(logAverage);

    /// <summary>Returns the next step size to try.</summary>
    public double Update(double acceptance)
    {
        count++;
        shortfall += (targetAcceptance - acceptance - shortfall) / (count + Delay);
        double logStep = centre - Math.Sqrt(count) / Gamma * shortfall;
        logAverage += Math.Pow(count, -Kappa) * (logStep - logAverage);
        return Math.Exp(logStep);
    }
}
