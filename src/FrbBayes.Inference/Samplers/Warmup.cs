namespace FrbBayes.Inference.Samplers;

/// <summary>Adapts the covariance in windows of doubling length, and the step size throughout.</summary>
internal static class Warmup
{
    // Where each window ends, as a share of the warm-up. The first only settles, and the last only tunes the step.
    private static readonly double[] WindowEnds = [0.05, 0.1, 0.18, 0.35, 0.7, 1];

    /// <summary>Returns the covariance that the kernel is left with.</summary>
    public static Cholesky Run(IKernel kernel, Cholesky covariance, int steps, double targetAcceptance)
    {
        int done = 0;
        for (int window = 0; window < WindowEnds.Length; window++)
        {
            int length = (int)(WindowEnds[window] * steps) - done;
            if (length < 10 && window < WindowEnds.Length - 1)
                continue;

            ICovarianceEstimator? estimator = done > 0 && window < WindowEnds.Length - 1 ? kernel.NewEstimator() : null;
            var averaging = new DualAveraging(kernel.StepSize, targetAcceptance);
            for (int step = 0; step < length; step++)
            {
                kernel.StepSize = averaging.Update(kernel.Step().Acceptance);
                estimator?.Observe();
            }

            done += length;
            kernel.StepSize = averaging.Average;
            if (estimator?.Estimate(covariance) is { } estimate)
                kernel.Restart(kernel.Position.ToArray(), covariance = estimate);
        }

        return covariance;
    }
}
