namespace FrbBayes.Inference.Samplers;

/// <summary>
/// One chain's Markov transition. <see cref="Warmup"/> tunes its step size and covariance, then leaves them frozen.
/// </summary>
internal interface IKernel : IChain
{
    double LogDensity { get; }

    double StepSize { get; set; }

    double DefaultAcceptance { get; }

    int DefaultWarmup { get; }

    void Restart(ReadOnlySpan<double> position, Cholesky covariance);

    /// <summary>A fresh estimator of the covariance that suits this kernel.</summary>
    ICovarianceEstimator NewEstimator();
}

internal delegate IKernel KernelFactory(ILogDensity density, RandomStream random);

internal interface ICovarianceEstimator
{
    /// <summary>Takes in the kernel's current state.</summary>
    void Observe();

    /// <summary>The estimate, shrunk towards the <paramref name="current"/> one; null if it is not positive definite.</summary>
    Cholesky? Estimate(Cholesky current);
}
