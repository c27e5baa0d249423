using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>Adaptive random-walk Metropolis (Haario, Saksman and Tamminen 2001).</summary>
internal sealed class MetropolisKernel(ILogDensity density, RandomStream random) : IKernel
{
    private double[] position = new double[density.Dimension];
    private double[] proposal = new double[density.Dimension];
    private Cholesky shape = Cholesky.Identity(density.Dimension);
    private double logDensity;

    public ReadOnlySpan<double> Position => position;

    public double LogDensity => logDensity;

    public double StepSize { get; set; } = 2.38 / Math.Sqrt(density.Dimension);

    // The optimum runs from 0.44 in one dimension to 0.234 in many (Gelman, Roberts and Gilks 1996).
    public double DefaultAcceptance => 0.234 + 0.206 / position.Length;

    public int DefaultWarmup => 5000;

    public void Restart(ReadOnlySpan<double> position, Cholesky covariance)
    {
        position.CopyTo(this.position);
        shape = covariance;
        logDensity = density.LogDensityAt(position);
    }

    public Transition Step()
    {
        shape.Draw(position, StepSize, random, proposal);
        double proposed = density.LogDensityAt(proposal);
        double acceptance = double.IsFinite(proposed) ? Math.Min(1, Math.Exp(proposed - logDensity)) : 0;
        if (random.NextDouble() < acceptance)
            (position, proposal, logDensity) = (proposal, position, proposed);
        Outcome outcome = double.IsNaN(proposed) ? Outcome.NanDensity : Outcome.Regular;
        return new Transition(KineticEnergy: 0, (float)acceptance, Evaluations: 1, TreeDepth: 0, outcome);
    }

    public ICovarianceEstimator NewEstimator() => new DrawCovariance(this, position.Length);

    private sealed class DrawCovariance(IKernel kernel, int size) : ICovarianceEstimator
    {
        private readonly RunningCovariance draws = new(size);

        public void Observe() => draws.Add(kernel.Position);

        // A random walk yields about 0.3 / size independent draws a step; the old estimate counts as 2 × size of them.
        public Cholesky? Estimate(Cholesky current)
        {
            double independent = 0.3 * draws.Count / size;
            return Cholesky.Of(Square.Blend(current.Product(), draws.Covariance, independent / (independent + 2 * size)));
        }
    }
}
