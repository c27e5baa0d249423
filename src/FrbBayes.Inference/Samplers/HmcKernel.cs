using System.Runtime.CompilerServices;

namespace FrbBayes.Inference.Samplers;

/// <summary>Hamiltonian Monte Carlo (Neal 2011), with a random trajectory length so that no orbit resonates.</summary>
internal sealed class HmcKernel(ILogDensity density, RandomStream random) : HamiltonianKernel(density)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Transition Step()
    {
        // Under a good metric an orbit lasts 2π, and a quarter of it gives an independent draw.
        double duration = Math.PI * (0.25 + 0.6 * random.NextDouble());
        int steps = (int)Math.Clamp(Math.Ceiling(duration / StepSize), 1, MaxSteps);
        double stepSize = Math.Min(StepSize, duration / steps);
        double initial = Trajectory.Kick(random);
        double error = 0;
        for (int state = 1; state <= steps; state++)
        {
            if (!TryLeapfrog(state - 1, 1, stepSize, out double energy))
                return Finish(0, acceptance: 0, state, depth: 0, Outcome.Regular);
            error = energy - initial;
            if (!(error < DivergentEnergyError) || double.IsInfinity(error))
                return Finish(0, acceptance: 0, state, depth: 0, FailureAt(state));
        }

        double acceptance = Math.Min(1, Math.Exp(-error));
        return Finish(random.NextDouble() < acceptance ? steps : 0, acceptance, steps, depth: 0, Outcome.Regular);
    }
}
