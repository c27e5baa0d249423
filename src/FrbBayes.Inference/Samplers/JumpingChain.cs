using System.Runtime.CompilerServices;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>
/// Runs any kernel on a density π that no single metric suits, with the help of a fixed mixture q = Σ qₖ. The chain lives on
/// pairs (x, k) with density π(x) qₖ(x) / q(x), whose sum over k is π (Pompe, Holmes and Łatuszyński 2020). A step has three
/// moves, each of which leaves that density unchanged, whatever the mixture:
/// jumps to draws from q, accepted by Metropolis–Hastings on π (Tierney 1994); a draw of k given x; and the kernel's move of x
/// given k. Whether the kernel moves is decided by chance alone, so leaving it out changes nothing either.
/// </summary>
internal sealed class JumpingChain : IChain
{
    // The components' shapes are the metrics, so the step size starts close to right, and this many moves can tune it.
    private const int FewestTuningMoves = 20;

    private readonly ILogDensity density;
    private readonly Mixture mixture;
    private readonly JumpSchedule schedule;
    private readonly RandomStream random;
    private readonly Mixture.Probe probe;
    private readonly ComponentDensity local;
    private readonly double[] position;
    private readonly double[] proposal;

    // ln(π / q) at the position.
    private double logRatio;

    public JumpingChain(
        ILogDensity density,
        Mixture mixture,
        JumpSchedule schedule,
        KernelFactory newKernel,
        double[] start,
        RandomStream random
    )
    {
        this.density = density;
        this.mixture = mixture;
        this.schedule = schedule;
        this.random = random;
        probe = new Mixture.Probe(mixture);
        local = new ComponentDensity(density, mixture);
        Kernel = newKernel(local, random);
        (Kernel as HamiltonianKernel)?.IsCareful = true;
        (Kernel as NutsKernel)?.ChosenDepth = schedule.Depth;
        position = [.. start];
        proposal = new double[start.Length];
        logRatio = density.LogDensityAt(position) - probe.At(position).LogDensity;
    }

    public IKernel Kernel { get; }

    public ReadOnlySpan<double> Position => position;

    /// <summary>Tunes the kernel's step size.</summary>
    public void Warm(int steps, double targetAcceptance)
    {
        var tuner = new DualAveraging(Kernel.StepSize, targetAcceptance);
        int moves = Math.Max((int)(Math.Min(schedule.Moves, 1) * steps), Math.Min(steps, FewestTuningMoves));
        for (int move = 0; move < moves; move++)
        {
            Jump();
            Kernel.StepSize = tuner.Update(Move().Acceptance);
        }

        Kernel.StepSize = tuner.Average;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Transition Step()
    {
        Transition last = Jump();
        for (double moves = schedule.Moves; moves >= 1 || (moves > 0 && random.NextDouble() < moves); moves--)
            last = Move();
        return last;
    }

    private Transition Jump()
    {
        int accepted = 0;
        for (int jump = 0; jump < schedule.Jumps; jump++)
        {
            mixture.Draw(random, proposal);
            double proposed = density.LogDensityAt(proposal) - probe.At(proposal).LogDensity;
            if (double.IsFinite(proposed) && Math.Log(random.NextDouble()) < proposed - logRatio)
            {
                proposal.CopyTo(position, 0);
                logRatio = proposed;
                accepted++;
            }
        }

        return new Transition(KineticEnergy: 0, (float)accepted / schedule.Jumps, Evaluations: 0, TreeDepth: 0, Outcome.Regular);
    }

    private Transition Move()
    {
        local.Component = probe.At(position).DrawComponent(random);
        Kernel.Restart(position, mixture.Components[local.Component].Shape);
        Transition transition = Kernel.Step();

        Kernel.Position.CopyTo(position);
        probe.At(position);
        logRatio = Kernel.LogDensity - Math.Log(probe.Share(local.Component)) - probe.LogDensity;
        return transition;
    }

    /// <summary>π(x) qₖ(x) / q(x) for one k. It is near qₖ where the mixture fits, so qₖ's shape is a good metric.</summary>
    private sealed class ComponentDensity(ILogDensity density, Mixture mixture) : ILogDensity
    {
        private readonly Mixture.Probe probe = new(mixture);

        public int Dimension => density.Dimension;

        public int Component { get; set; }

        public double LogDensityAt(ReadOnlySpan<double> point) =>
            probe.At(point).Share(Component) is var share and > 0
                ? density.LogDensityAt(point) + Math.Log(share)
                : double.NegativeInfinity;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double value = density.Evaluate(point, gradient);
            double share = probe.At(point).Share(Component);
            if (!(share > 0))
                return double.NegativeInfinity;
            probe.AddShareGradient(Component, gradient);
            return value + Math.Log(share);
        }
    }
}
