using System.Numerics;
using FrbBayes.Inference.Optimisation;
using MathNet.Numerics;

namespace FrbBayes.Inference.Quadrature;

/// <summary>
/// The trapezoid rule on a lattice that spreads out from the mode for as long as it finds mass. For a smooth density its
/// error falls exponentially with the step (Trefethen and Weideman 2014), and the step shrinks until that is seen.
/// </summary>
internal sealed class Lattice
{
    public const int MaxDimension = 3;

    /// <summary>The most that one integral may evaluate, over all its lattices and refinements. It bounds the time.</summary>
    public const int MostNodes = 6_000_000;

    private const int BitsPerAxis = 20;
    private const int Zero = 1 << (BitsPerAxis - 1);

    // Beyond e⁻¹⁹ of its peak, a normal in three dimensions has under 10⁻⁷ of its mass.
    private const double LogDepth = 19;
    private const double Tolerance = 1e-3;
    private const double MarginalTolerance = 1e-4;

    private readonly double[] steps;
    private readonly List<long> keys = [];
    private readonly List<double> logValues = [];

    private Lattice(ILogDensity density, LatticeFrame frame, double[] steps)
    {
        Density = density;
        Frame = frame;
        this.steps = steps;
        LogCellVolume = steps.Sum(Math.Log);
    }

    public ILogDensity Density { get; }

    public double LogCellVolume { get; }

    public LatticeFrame Frame { get; }

    public int Count => keys.Count;

    public double LogPeak { get; private set; } = double.NegativeInfinity;

    public double LogIntegral { get; private set; }

    /// <summary>
    /// The most that the integral changes, relatively, on dropping every other node. The true error is near its square.
    /// </summary>
    public double Error { get; private set; }

    /// <param name="density">Of one to three dimensions.</param>
    /// <param name="laplace">Its mode and curvature.</param>
    /// <param name="marginal">A coordinate to resolve finely enough for its quantiles.</param>
    /// <param name="logRest">ln of an integral that this one will be added to. A small part needs fewer digits.</param>
    /// <param name="nodesLeft">How many more nodes may be evaluated.</param>
    public static Lattice Integrate(ILogDensity density, Laplace laplace, int? marginal, double logRest, ref int nodesLeft)
    {
        var frame = new LatticeFrame(laplace, marginal ?? 0);
        double[] steps = [.. Enumerable.Range(0, frame.Size).Select(axis => axis == 0 && marginal is not null ? 0.35 : 0.6)];
        Lattice? last = null;
        while (true)
        {
            var lattice = new Lattice(density, frame, [.. steps]);
            bool isWhole = lattice.Spread(nodesLeft, logRest);
            nodesLeft -= lattice.Count;
            if (!isWhole)
            {
                // Beside a cliff a marginal's extra digit can be out of reach. The integral's own tolerance must still be met.
                return last is { Error: < Tolerance }
                    ? last
                    : throw new InferenceException(
                        "The posterior is too irregular for quadrature. Narrow the priors, or use a Markov sampler."
                    );
            }

            last = lattice;
            int coarseAxes = lattice.Sum(marginal is null ? Tolerance : MarginalTolerance, logRest);
            if (coarseAxes == 0)
                return lattice;
            for (int axis = 0; axis < steps.Length; axis++)
                steps[axis] /= (coarseAxes >> axis & 1) == 1 ? 1.5 : 1;
        }
    }

    public static void RequireFewDimensions(ILogDensity density)
    {
        if (density.Dimension is < 1 or > MaxDimension)
            throw new InferenceException($"Quadrature takes 1 to {MaxDimension} free parameters, not {density.Dimension}.");
    }

    public static long Neighbour(long key, int axis, int direction) => key + ((long)direction << (axis * BitsPerAxis));

    public long Key(int node) => keys[node];

    /// <summary>The log density in the lattice's own coordinates.</summary>
    public double LogValue(int node) => logValues[node];

    public double Step(int axis) => steps[axis];

    public int Index(int node, int axis) => (int)(keys[node] >> (axis * BitsPerAxis) & ((1 << BitsPerAxis) - 1)) - Zero;

    public double[] Point(int node)
    {
        var point = new double[steps.Length];
        Frame.Locate([.. steps.Select((step, axis) => step * Index(node, axis))], point);
        return point;
    }

    // False if it ran out of nodes.
    private bool Spread(int mostNodes, double logRest)
    {
        int size = steps.Length;
        Span<double> w = stackalloc double[size];
        Span<double> point = stackalloc double[size];
        keys.Add(Enumerable.Range(0, size).Aggregate(0L, (key, axis) => Neighbour(key, axis, Zero)));
        var seen = new HashSet<long>(512, KeyComparer.Instance) { keys[0] };
        for (int node = 0; node < keys.Count; node++)
        {
            for (int axis = 0; axis < size; axis++)
            {
                w[axis] = steps[axis] * Index(node, axis);
                if (Math.Abs(w[axis]) > LatticeFrame.Reach)
                {
                    throw new InferenceException(
                        "The posterior has no finite integral. Give every parameter a prior with finite bounds."
                    );
                }

                if (keys.Count > mostNodes || Math.Abs(Index(node, axis)) >= Zero - 1)
                    return false;
            }

            double logValue = Frame.Locate(w, point) + Density.LogDensityAt(point);
            logValues.Add(logValue = double.IsFinite(logValue) ? logValue : double.NegativeInfinity);
            LogPeak = Math.Max(LogPeak, logValue);

            // A light mode's lattice stops where the heavy ones' did.
            double floor = Math.Max(LogPeak, logRest - size * Constants.LogSqrt2Pi) - LogDepth;
            for (int side = 0; side < 2 * size && logValue > floor; side++)
            {
                long neighbour = Neighbour(keys[node], side / 2, side % 2 * 2 - 1);
                if (seen.Add(neighbour))
                    keys.Add(neighbour);
            }
        }

        if (!double.IsFinite(LogPeak))
        {
            throw new InferenceException(
                "The posterior is zero or NaN at its starting point. Check that the priors allow the data."
            );
        }

        return true;
    }

    // Returns, as bits, the axes along which alternate nodes still disagree.
    private int Sum(double leadingTolerance, double logRest)
    {
        Span<double> byParity = stackalloc double[1 << steps.Length];
        double total = 0;
        for (int node = 0; node < keys.Count; node++)
        {
            int parity = 0;
            for (int axis = 0; axis < steps.Length; axis++)
                parity |= (Index(node, axis) & 1) << axis;
            double value = Math.Exp(logValues[node] - LogPeak);
            byParity[parity] += value;
            total += value;
        }

        LogIntegral = LogPeak + Math.Log(total) + LogCellVolume;
        double slack = Math.Clamp(0.3 * Math.Exp(logRest - LogIntegral), 1, 100);
        int coarseAxes = 0;
        for (int axes = 1; axes < byParity.Length; axes++)
        {
            double alternating = 0;
            for (int parity = 0; parity < byParity.Length; parity++)
                alternating += BitOperations.PopCount((uint)(axes & parity)) % 2 == 0 ? byParity[parity] : -byParity[parity];
            double error = Math.Abs(alternating) / total;
            Error = Math.Max(Error, error);

            // A diagonal is blamed only when none of its axes is already to be refined.
            if (error > slack * (axes == 1 ? leadingTolerance : Tolerance) && (coarseAxes & axes) == 0)
                coarseAxes |= axes;
        }

        return coarseAxes;
    }

    /// <summary>The default hash of a long folds its halves together, which makes neighbouring nodes collide.</summary>
    internal sealed class KeyComparer : IEqualityComparer<long>
    {
        public static KeyComparer Instance { get; } = new();

        public bool Equals(long x, long y) => x == y;

        public int GetHashCode(long key) => (int)((ulong)key * 0x9E3779B97F4A7C15 >> 33);
    }
}
