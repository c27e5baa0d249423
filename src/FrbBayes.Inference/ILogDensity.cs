namespace FrbBayes.Inference;

/// <summary>A log density with its gradient: all that an optimiser, a sampler or the quadrature sees of a model.</summary>
public interface ILogDensity
{
    /// <summary>The number of coordinates.</summary>
    int Dimension { get; }

    /// <summary>
    /// Returns the log density at <paramref name="point"/> and overwrites <paramref name="gradient"/>.
    /// Chains call this from several threads at once. Return −∞ where the density is zero.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>The log density alone. Implement it if leaving out the gradient saves time.</summary>
    double LogDensityAt(ReadOnlySpan<double> point) => Evaluate(point, stackalloc double[Dimension]);

    /// <summary>
    /// About how many calls of <see cref="LogDensityAt"/> one of <see cref="Evaluate"/> costs. Where that is several, the engine
    /// asks for fewer gradients. It is declared rather than timed, so that a seed always gives the same draws.
    /// </summary>
    int GradientCost => 1;
}

/// <summary>A log density that knows its second derivatives, so that none need be differenced.</summary>
public interface IHessianDensity : ILogDensity
{
    /// <summary>The matrix of second derivatives at <paramref name="point"/>.</summary>
    double[,] Hessian(ReadOnlySpan<double> point);
}
