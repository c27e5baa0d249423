using System.Runtime.CompilerServices;

namespace FrbBayes.Inference.Samplers;

/// <summary>A sampler's draws after warm-up.</summary>
public sealed class Chains
{
    /// <summary>A Hamiltonian trajectory doubles at most this many times.</summary>
    public const int MaxTreeDepth = 10;

    /// <summary>Allocates room for draws, which a sampler must then fill through <see cref="Column"/>.</summary>
    public Chains(int dimension, int count, int drawsPerChain)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(drawsPerChain);
        Count = count;
        DrawsPerChain = drawsPerChain;
        int total = checked(count * drawsPerChain);

        // Not cleared, so that each chain's thread, rather than this one, pays for first touching its share of the memory.
        Columns = [.. Enumerable.Range(0, dimension).Select(_ => GC.AllocateUninitializedArray<double>(total))];
        Transitions = GC.AllocateUninitializedArray<Transition>(total);
        Tunings = new Tuning?[count];
    }

    /// <summary>The number of chains.</summary>
    public int Count { get; }

    /// <summary>The length of each.</summary>
    public int DrawsPerChain { get; }

    /// <summary>Trajectories whose energy ran away: a sign that part of the density was not explored.</summary>
    public int Divergences => Tunings.Sum(tuning => tuning?.Divergences ?? 0);

    /// <summary>Steps rejected because the density was NaN.</summary>
    public int NanSteps => Tunings.Sum(tuning => tuning?.NanSteps ?? 0);

    /// <summary>Trajectories that were cut off at their greatest length.</summary>
    public int DepthLimits => Tunings.Sum(tuning => tuning?.DepthLimits ?? 0);

    /// <summary>Each chain's steps of adaptation; zero for independent draws.</summary>
    public int Warmup => Tunings[0]?.Warmup ?? 0;

    /// <summary>The draws of all chains together.</summary>
    public int Total => Transitions.Length;

    /// <summary>Whether the chains also jumped to draws from a mixture that was fitted to the density.</summary>
    public bool HaveJumps { get; internal init; }

    internal double[][] Columns { get; }

    internal Transition[] Transitions { get; }

    /// <summary>One for each Markov chain; null for independent draws.</summary>
    internal Tuning?[] Tunings { get; }

    /// <summary>Every draw of one coordinate, chain after chain.</summary>
    public Span<double> Column(int coordinate) => Columns[coordinate];

    /// <summary>One draw, counting through the chains in turn.</summary>
    public double[] Point(int draw) => Array.ConvertAll(Columns, column => column[draw]);

    /// <summary>The covariance that a chain settled on in warm-up; the identity for independent draws.</summary>
    public double[,] InverseMetric(int chain) => Tunings[chain]?.InverseMetric ?? Square.Identity(Columns.Length);

    /// <summary>The places of up to <paramref name="most"/> draws, evenly spaced through the chains.</summary>
    public IEnumerable<int> Thinned(int most)
    {
        int count = Math.Min(most, Total);
        return Enumerable.Range(0, count).Select(i => (int)((long)i * Total / count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Store(int draw, ReadOnlySpan<double> point, in Transition transition)
    {
        for (int i = 0; i < point.Length; i++)
            Columns[i][draw] = point[i];
        Transitions[draw] = transition;
    }
}

/// <summary>
/// What one step of a chain did, apart from where it went. It is small because every draw has one; the log density can be
/// recomputed.
/// </summary>
internal readonly record struct Transition(
    float KineticEnergy,
    float Acceptance,
    short Evaluations,
    byte TreeDepth,
    Outcome Outcome
);

internal enum Outcome : byte
{
    Regular,
    Divergent,
    NanDensity,
    DepthLimit,
}

/// <summary>What a chain settled on in warm-up, and the trouble it met afterwards.</summary>
internal sealed record Tuning(
    int Warmup,
    double StepSize,
    double[,] InverseMetric,
    int Divergences,
    int NanSteps,
    int DepthLimits
);
