using System.Runtime.CompilerServices;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>
/// Runs any kernel on a density π that no single metric suits, with the help of a fixed mixture q = Σ qₖ. The chain lives on
/// pairs (x, k) with density π(x) qₖ(x) / q(x), whose sum over k is π (Pompe, Holmes and Łatuszyński 2020). A step has three
/// moves, each of which leaves that density unchanged, whatever the mixture:
/// a jump to a draw from q, accepted by Metropolis–Hastings on π; a draw of k given x; and the kernel's move of x given k.
/// </summary>
internal sealed class JumpingChain : IChain
{
    private const int FewestTuningSteps = 20;

    private readonly Mixture mixture;
    private readonly RandomStream random;
    private readonly Mixture.Probe probe;
    private readonly ComponentDensity local;
    private readonly double[] stepSizes;
    private readonly double[] position;
    private readonly double[] proposal;

    // ln(π / q) at the position.
    private double logRatio;

    public JumpingChain(ILogDensity density, Mixture mixture, KernelFactory newKernel, double[] start, RandomStream random)
    {
        this.mixture = mixture;
        this.random = random;
        probe = new Mixture.Probe(mixture);
        local = new ComponentDensity(density, mixture);
        Kernel = newKernel(local, random);
        (Kernel as HamiltonianKernel)?.IsCareful = true;
        stepSizes = [.. mixture.Components.Select(_ => Kernel.StepSize)];
        position = [.. start];
        proposal = new double[start.Length];
        logRatio = local.Remember(position) - probe.At(position).LogDensity;
    }

    public IKernel Kernel { get; }

    public ReadOnlySpan<double> Position => position;

    /// <summary>The step size that goes with the first component.</summary>
    public double StepSize => stepSizes[0];

    /// <summary>Tunes a step size for each component. Their shapes are the metrics.</summary>
    public void Warm(int steps, double targetAcceptance)
    {
        DualAveraging[] tuners = Array.ConvertAll(stepSizes, size => new DualAveraging(size, targetAcceptance));
        var visits = new int[tuners.Length];
        for (int step = 0; step < steps; step++)
        {
            double acceptance = Step().Acceptance;
            stepSizes[local.Component] = tuners[local.Component].Update(acceptance);
            visits[local.Component]++;
        }

        // A component that was seldom visited gets the most cautious of the steps.
        double smallest = tuners.Min(tuner => tuner.Average);
        for (int k = 0; k < stepSizes.Length; k++)
            stepSizes[k] = visits[k] >= FewestTuningSteps ? tuners[k].Average : smallest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Transition Step()
    {
        Jump();
        local.Component = probe.At(position).DrawComponent(random);
        Kernel.StepSize = stepSizes[local.Component];
        Kernel.Restart(position, mixture.Components[local.Component].Shape);
        Transition transition = Kernel.Step();

        Kernel.Position.CopyTo(position);
        probe.At(position);
        logRatio = Kernel.LogDensity - Math.Log(probe.Share(local.Component)) - probe.LogDensity;
        return transition;
    }

    private void Jump()
    {
        mixture.Draw(random, proposal);
        double proposed = local.Remember(proposal) - probe.At(proposal).LogDensity;
        if (double.IsFinite(proposed) && Math.Log(random.NextDouble()) < proposed - logRatio)
            proposal.CopyTo(position, 0);
    }

    /// <summary>π(x) qₖ(x) / q(x) for one k. It is near qₖ where the mixture fits, so qₖ's shape is a good metric.</summary>
    private sealed class ComponentDensity(ILogDensity density, Mixture mixture) : ILogDensity
    {
        private readonly Mixture.Probe probe = new(mixture);
        private readonly double[] knownPoint = new double[density.Dimension];
        private readonly double[] knownGradient = new double[density.Dimension];
        private double knownValue;

        public int Dimension => density.Dimension;

        public int Component { get; set; }

        /// <summary>Returns ln π, and keeps it for the kernel to start from.</summary>
        public double Remember(double[] point)
        {
            point.CopyTo(knownPoint, 0);
            knownValue = density.Evaluate(point, knownGradient);
            return knownValue;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double value = knownValue;
            if (point.SequenceEqual(knownPoint))
                knownGradient.CopyTo(gradient);
            else
                value = density.Evaluate(point, gradient);

            double share = probe.At(point).Share(Component);
            if (!(share > 0))
                return double.NegativeInfinity;
            probe.AddShareGradient(Component, gradient);
            return value + Math.Log(share);
        }
    }
}
