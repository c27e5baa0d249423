using System.Runtime.CompilerServices;

namespace FrbBayes.Inference.Samplers;

/// <summary>
/// The No-U-Turn sampler (Hoffman and Gelman 2014), with multinomial draws biased towards the newest subtree
/// (Betancourt 2017, appendix A) and U-turn checks across the join of every two subtrees.
/// </summary>
internal sealed class NutsKernel(ILogDensity density, RandomStream random) : HamiltonianKernel(density)
{
    // The running sum of exp(−energy error) along the subtree being built.
    private readonly double[] weights = new double[1 << (MaxDepth - 1)];

    /// <summary>If given, a trajectory ends after so many doublings, and that is no fault.</summary>
    public int? ChosenDepth { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Transition Step()
    {
        double initial = Trajectory.Kick(random);
        double totalWeight = 1;
        double acceptance = 0;
        ulong directions = random.NextBits();
        int first = 0;
        int last = 0;
        int chosen = 0;
        int evaluations = 0;
        for (int depth = 0; depth < MaxDepth; depth++, directions >>= 1)
        {
            int direction = (int)(directions & 1) * 2 - 1;
            int edge = direction > 0 ? last : first;
            int length = 1 << depth;
            double weight = 0;
            for (int built = 1; built <= length; built++)
            {
                int state = edge + direction * built;
                evaluations++;
                if (!TryLeapfrog(state - direction, direction, StepSize, out double energy))
                    return Finish(chosen, acceptance / evaluations, evaluations, depth, Outcome.Regular);
                double error = energy - initial;
                if (!(error < DivergentEnergyError) || double.IsInfinity(error))
                    return Finish(chosen, acceptance / evaluations, evaluations, depth, FailureAt(state));

                // The cap only binds in the first steps of warm-up, when a chain falls in from far away.
                double own = Inlined.Exp(error < -600 ? 600 : -error);
                acceptance += double.MinNative(own, 1);
                weights[built - 1] = weight += own;

                // Each trailing zero of the count closes a subtree.
                for (int span = 2; (built & (span - 1)) == 0; span *= 2)
                {
                    if (Turns(direction > 0 ? state - span + 1 : state, span))
                        return Finish(chosen, acceptance / evaluations, evaluations, depth, Outcome.Regular);
                }
            }

            // One uniform serves twice: given that it falls below the subtree's weight, it is uniform along the subtree.
            double pick = random.NextDouble() * double.MaxNative(totalWeight, weight);
            if (pick < weight)
            {
                int passed = 0;
                for (int i = 0; i < length - 1; i++)
                    passed += weights[i] <= pick ? 1 : 0;
                chosen = edge + direction * (passed + 1);
            }

            totalWeight += weight;
            first -= direction > 0 ? 0 : length;
            last = first + 2 * length - 1;
            if (depth + 1 == ChosenDepth || Turns(first, 2 * length))
                return Finish(chosen, acceptance / evaluations, evaluations, depth + 1, Outcome.Regular);
        }

        return Finish(chosen, acceptance / evaluations, evaluations, MaxDepth, Outcome.DepthLimit);
    }

    // The whole tree, then each half with the nearest state of the other.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Turns(int first, int length)
    {
        int last = first + length - 1;
        int middle = first + length / 2;
        return Trajectory.Turns(first, last)
            || (length > 2 && (Trajectory.Turns(first, middle) || Trajectory.Turns(middle - 1, last)));
    }
}
