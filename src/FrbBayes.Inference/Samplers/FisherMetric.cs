using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>
/// The covariance that minimises the Fisher divergence from a normal: the geometric mean of the draws' covariance and the
/// inverse of the gradients' (arXiv:2603.18845). It is exact for a normal density after a handful of draws.
/// </summary>
internal sealed class FisherMetric(Trajectory trajectory, Cholesky whitening) : ICovarianceEstimator
{
    private const double PriorDraws = 5;
    private readonly RunningCovariance draws = new(trajectory.Size);
    private readonly RunningCovariance gradients = new(trajectory.Size);
    private readonly double[] gradient = new double[trajectory.Size];

    public void Observe()
    {
        draws.Add(trajectory.Position(0));
        trajectory.Force(0).CopyTo(gradient);
        whitening.SolveTransposed(gradient);
        gradients.Add(gradient);
    }

    // The arithmetic–harmonic iteration converges quadratically on the geometric mean, and needs only inverses.
    public Cholesky? Estimate(Cholesky current)
    {
        double share = draws.Count / (draws.Count + PriorDraws);
        double[,] arithmetic = Square.Blend(current.Product(), draws.Covariance, share);
        double[,] inverseHarmonic = Square.Blend(current.Inverse(), gradients.Covariance, share);
        for (int iteration = 0; iteration < 40; iteration++)
        {
            if (Cholesky.Of(arithmetic) is not { } upper || Cholesky.Of(inverseHarmonic) is not { } lower)
                return null;
            if (Math.Abs(upper.LogDeterminant + lower.LogDeterminant) < 1e-8 && iteration > 0)
                return upper;
            arithmetic = Square.Blend(arithmetic, lower.Inverse(), 0.5);
            inverseHarmonic = Square.Blend(inverseHarmonic, upper.Inverse(), 0.5);
        }

        return Cholesky.Of(arithmetic);
    }
}
