using System.Runtime.CompilerServices;

namespace FrbBayes.Inference.Samplers;

/// <summary>
/// A leapfrog trajectory, kept whole in one buffer. State 0 is the chain's position, and the others lie at positive and
/// negative indices, so a subtree is a range and a proposal an index: nothing is copied or allocated.
/// Momenta and forces are whitened by the metric's factor L, which makes the kinetic energy p²/2.
/// </summary>
internal sealed class Trajectory
{
    // A step that changes the energy by more than this is accepted less than one time in seven.
    private const double LargeEnergyError = 2;

    // It bounds the cost of a step. One that is still too long then counts as a divergence.
    private const int MostPieces = 64;

    private readonly ILogDensity density;
    private readonly double[] spare;
    private readonly int size;
    private readonly int stride;
    private readonly int origin;
    private readonly double[] states;
    private readonly double[] lower;
    private readonly double[] gradient;

    public Trajectory(ILogDensity density, int reach)
    {
        this.density = density;
        size = density.Dimension;

        // A state: log density, energy, position, force, momentum, and the running sum of momenta.
        stride = 2 + 4 * size;
        origin = reach * stride;
        spare = new double[stride];
        states = new double[(2 * reach + 1) * stride];
        lower = new double[size * size];
        gradient = new double[size];
    }

    public int Size => size;

    public double LogDensity(int state) => states[Offset(state)];

    public double KineticEnergy(int state) => states[Offset(state) + 1] + LogDensity(state);

    public Span<double> Position(int state) => states.AsSpan(Offset(state) + 2, size);

    /// <summary>The gradient of the log density, times Lᵀ.</summary>
    public Span<double> Force(int state) => states.AsSpan(Offset(state) + 2 + size, size);

    public Span<double> Momentum(int state) => states.AsSpan(Offset(state) + 2 + 2 * size, size);

    public void Restart(ReadOnlySpan<double> position, Cholesky covariance)
    {
        position.CopyTo(Position(0));
        states[origin] = density.Evaluate(position, gradient);
        Force(0).Clear();
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                Force(0)[j] += (lower[i * size + j] = covariance.Lower[i, j]) * gradient[i];
        }
    }

    /// <summary>Gives state 0 a fresh momentum, and returns its energy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Kick(RandomStream random)
    {
        double kinetic = 0;
        foreach (ref double p in Momentum(0))
        {
            p = random.NextNormal();
            kinetic += p * p;
        }

        return states[origin + 1] = kinetic / 2 - states[origin];
    }

    /// <summary>
    /// One leapfrog step from a state to its neighbour in <paramref name="direction"/> (±1). Returns the new energy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Leapfrog(int from, int direction, double stepSize) =>
        Leapfrog(State(from), State(from + direction), direction, stepSize);

    /// <summary>
    /// The same, but a step that changes the energy much is cut into 2, 4, … shorter ones until it does not (as in WALNUTS,
    /// arXiv:2506.18746). Returns false if the way back would be cut differently: the step is then not
    /// reversible, and the trajectory must end before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryCarefulLeapfrog(int from, int direction, double stepSize, out double energy)
    {
        Span<double> old = State(from);
        Span<double> next = State(from + direction);
        int pieces = 1;
        energy = Leapfrog(old, next, direction, stepSize);
        while (!NeedsNoCutting(old[1], energy) && pieces < MostPieces)
        {
            pieces *= 2;
            energy = LeapfrogInPieces(old, next, direction, stepSize, pieces);
        }

        if (pieces == 1 || !double.IsFinite(energy))
            return true;
        for (int i = 0; i < size; i++)
            next[2 + 3 * size + i] = old[2 + 3 * size + i] + 0.5 * direction * (old[2 + 2 * size + i] + next[2 + 2 * size + i]);
        for (int fewer = pieces / 2; fewer >= 1; fewer /= 2)
        {
            if (NeedsNoCutting(energy, LeapfrogInPieces(next, spare, -direction, stepSize, fewer)))
                return false;
        }

        return true;
    }

    private static bool NeedsNoCutting(double energyBefore, double energy) => Math.Abs(energy - energyBefore) < LargeEnergyError;

    private double LeapfrogInPieces(Span<double> old, Span<double> next, int direction, double stepSize, int pieces)
    {
        double energy = Leapfrog(old, next, direction, stepSize / pieces);
        for (int piece = 1; piece < pieces && double.IsFinite(energy); piece++)
            energy = Leapfrog(next, next, direction, stepSize / pieces);
        return energy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Leapfrog(Span<double> old, Span<double> next, int direction, double stepSize)
    {
        int n = size;
        double step = direction * stepSize;
        double half = step / 2;
        int x = 2;
        int force = x + n;
        int p = force + n;
        int sum = p + n;
        for (int i = 0; i < n; i++)
        {
            next[p + i] = old[p + i] + half * old[force + i];
            double velocity = 0;
            for (int j = 0; j <= i; j++)
                velocity += lower[i * n + j] * next[p + j];
            next[x + i] = old[x + i] + step * velocity;
        }

        double logDensity = density.Evaluate(next.Slice(x, n), gradient);
        double kinetic = 0;
        for (int j = 0; j < n; j++)
        {
            double pull = 0;
            for (int i = j; i < n; i++)
                pull += lower[i * n + j] * gradient[i];
            double momentum = next[p + j] + half * pull;
            next[force + j] = pull;
            next[p + j] = momentum;
            next[sum + j] = old[sum + j] + 0.5 * direction * (old[p + j] + momentum);
            kinetic += momentum * momentum;
        }

        next[0] = logDensity;
        return next[1] = kinetic / 2 - logDensity;
    }

    /// <summary>
    /// Whether the states from <paramref name="first"/> up to <paramref name="last"/> double back (Betancourt 2017, A.4.2).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Turns(int first, int last)
    {
        int n = size;
        ReadOnlySpan<double> a = states.AsSpan(Offset(first) + 2 + 2 * n, 2 * n);
        ReadOnlySpan<double> b = states.AsSpan(Offset(last) + 2 + 2 * n, 2 * n);
        double alongFirst = 0;
        double alongLast = 0;
        for (int i = 0; i < n; i++)
        {
            // The running sum is a trapezoid rule, so the two ends each lack a half.
            double total = b[n + i] - a[n + i] + (a[i] + b[i]) / 2;
            alongFirst += total * a[i];
            alongLast += total * b[i];
        }

        return !(alongFirst > 0 & alongLast > 0);
    }

    /// <summary>Makes a state the chain's position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MoveTo(int state)
    {
        int from = Offset(state);
        for (int i = 0; i < 2 + 2 * size; i++)
            states[origin + i] = states[from + i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Offset(int state) => origin + state * stride;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> State(int state) => states.AsSpan(Offset(state), stride);
}
