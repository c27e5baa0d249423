using System.Runtime.CompilerServices;

namespace FrbBayes.Inference.Samplers;

/// <summary>What HMC and NUTS share: a trajectory, a dense metric and the meaning of a divergence.</summary>
internal abstract class HamiltonianKernel(ILogDensity density) : IKernel
{
    public const int MaxDepth = Chains.MaxTreeDepth;
    protected const int MaxSteps = (1 << MaxDepth) - 1;
    protected const double DivergentEnergyError = 1000;

    public ReadOnlySpan<double> Position => Trajectory.Position(0);

    public double LogDensity => Trajectory.LogDensity(0);

    public double StepSize { get; set; } = Math.Pow(density.Dimension, -0.25);

    public double DefaultAcceptance => 0.85;

    public int DefaultWarmup => 1000;

    /// <summary>Whether steps are cut short where the density bends more sharply than the metric expects.</summary>
    public bool IsCareful { get; set; }

    protected Trajectory Trajectory { get; } = new(density, MaxSteps);

    private Cholesky Covariance { get; set; } = Cholesky.Identity(density.Dimension);

    public void Restart(ReadOnlySpan<double> position, Cholesky covariance) =>
        Trajectory.Restart(position, Covariance = covariance);

    public abstract Transition Step();

    public ICovarianceEstimator NewEstimator() => new FisherMetric(Trajectory, Covariance);

    /// <summary>One step. It is false if the trajectory must end before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryLeapfrog(int from, int direction, double stepSize, out double energy)
    {
        if (IsCareful)
            return Trajectory.TryCarefulLeapfrog(from, direction, stepSize, out energy);
        energy = Trajectory.Leapfrog(from, direction, stepSize);
        return true;
    }

    /// <summary>
    /// Why a state with a runaway energy ended its trajectory. Zero density is a wall, and no fault of the step's.
    /// </summary>
    protected Outcome FailureAt(int state) =>
        Trajectory.LogDensity(state) switch
        {
            double.NaN => Outcome.NanDensity,
            double.NegativeInfinity => Outcome.Regular,
            _ => Outcome.Divergent,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Transition Finish(int state, double acceptance, int evaluations, int depth, Outcome outcome)
    {
        Trajectory.MoveTo(state);
        return new Transition((float)Trajectory.KineticEnergy(0), (float)acceptance, (short)evaluations, (byte)depth, outcome);
    }
}
