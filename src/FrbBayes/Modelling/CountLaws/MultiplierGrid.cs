using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>
/// A user's multiplier m(z) on an even grid in z, for the integrals ∫ φ(z) mⁿ e^(−μm) dz by the trapezoid rule. All groups share
/// one grid, and a group whose integrand is too narrow for it gets a finer one about its own peak. For a smooth law the error
/// falls exponentially with the step (Trefethen and Weideman 2014, SIAM Review 56, 385), and is within <see cref="Tolerance"/>.
/// </summary>
internal sealed class MultiplierGrid
{
    /// <summary>In the logarithm of each integral.</summary>
    public const double Tolerance = 1e-7;

    /// <summary>The shared grid's step.</summary>
    public const double SharedStep = 0.25;

    // The shared grid reaches z = ±8, and the wide one ±40, for a group far from its expected count.
    private const int SharedNodes = 64;
    private const double WideStep = 1.25;
    private const int FewestNodes = 32;
    private const int MostNodes = 1024;

    // Each finer grid at least halves the step, so only a jump in the law could ask for more.
    private const int MostRefinements = 20;

    // Nodes whose log integrand is this far below the peak are left out.
    private const double Negligible = 20;

    // The most that the log integrand may bend in a step, at the peak and for each unit below it. The first holds the step to
    // 0.8 standard deviations of a normal, and the second holds that of ln m to 0.5 on the cliff where e^(−μm) ends.
    private const double MostBendAtPeak = 0.6;
    private const double MostBendPerFall = 0.25;

    private readonly ICountLaw law;
    private readonly double[] values;
    private readonly double first;
    private readonly double step;
    private readonly int count;

    // Three rows: −z²/2, ln m and m.
    private readonly double[] rows;

    public MultiplierGrid(ICountLaw law, double[] values)
        : this(law, values, -SharedStep * (SharedNodes - 1) / 2, SharedStep, SharedNodes) { }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MultiplierGrid(ICountLaw law, double[] values, double first, double step, int count)
    {
        (this.law, this.values, this.first, this.step, this.count) = (law, values, first, step, count);
        rows = new double[3 * count];
        for (int i = 0; i < count; i++)
        {
            double z = first + i * step;
            rows[i] = -z * z / 2;
            rows[count + i] = law.LogMultiplier(z, values);
        }

        // The limits keep 0 × ln m and μm finite.
        Span<Vector<double>> logs = LogMultipliers.Vectors();
        Span<Vector<double>> multipliers = Multipliers.Vectors();
        for (int i = 0; i < logs.Length; i++)
        {
            logs[i] = Vector.Max(logs[i], new Vector<double>(-1e9));
            multipliers[i] = Inlined.Exp(Vector.ClampNative(logs[i], new(-700.0), new(300.0)));
        }
    }

    private Span<double> LogPriors => rows.AsSpan(0, count);

    private Span<double> LogMultipliers => rows.AsSpan(count, count);

    private Span<double> Multipliers => rows.AsSpan(2 * count, count);

    /// <summary>ln of the integral, and the multiplier's mean under its integrand.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogIntegral(GroupHistory history, out double meanMultiplier)
    {
        Span<double> weights = stackalloc double[MostNodes];
        MultiplierGrid grid = Resolving(history, weights, out double top);
        double total = grid.Exponentiate(weights, top);
        meanMultiplier = Lanes.Dot(grid.Multipliers, weights) / total;
        return top + Math.Log(total * grid.step / Constants.Sqrt2Pi);
    }

    /// <summary>Of the multiplier, given the history.</summary>
    [SkipLocalsInit]
    public double Quantile(GroupHistory history, double probability)
    {
        Span<double> weights = stackalloc double[MostNodes];
        MultiplierGrid grid = Resolving(history, weights, out double top);
        double left = probability * grid.Exponentiate(weights, top);

        // Each node's weight is spread evenly over its step. That adds step² / 12 to the variance, which Sheppard's correction
        // takes out again.
        int node = 1;
        double weight = 0;
        for (; node < grid.count - 1 && left > weight; node++)
        {
            left -= weight;
            weight = weights[node] - (weights[node - 1] - 2 * weights[node] + weights[node + 1]) / 24;
        }

        double within = weight > left ? left / weight - 0.5 : 0;
        return Math.Exp(law.LogMultiplier(grid.first + grid.step * (node - 1 + within), values));
    }

    // Finds a grid that holds the integrand and resolves it, and leaves the log integrand on that grid in the span.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MultiplierGrid Resolving(GroupHistory history, Span<double> logs, out double top)
    {
        MultiplierGrid grid = this;
        top = WriteLogs(history, logs);
        if (Math.Max(logs[0], logs[count - 1]) > top - Negligible)
        {
            grid = new MultiplierGrid(law, values, -WideStep * (SharedNodes - 1) / 2, WideStep, SharedNodes);
            top = grid.WriteLogs(history, logs);
        }

        for (int round = 0; round < MostRefinements && grid.Finer(logs, top) is { } finer; round++)
        {
            grid = finer;
            top = grid.WriteLogs(history, logs);
        }

        return grid;
    }

    // Returns the largest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WriteLogs(GroupHistory history, Span<double> logs)
    {
        Span<Vector<double>> sums = logs.Vectors();
        Span<Vector<double>> priors = LogPriors.Vectors();
        Span<Vector<double>> logMultipliers = LogMultipliers.Vectors();
        Span<Vector<double>> multipliers = Multipliers.Vectors();
        var tops = new Vector<double>(double.NegativeInfinity);
        for (int i = 0; i < priors.Length; i++)
        {
            sums[i] = priors[i] + (double)history.Observed * logMultipliers[i] - history.Expected * multipliers[i];
            tops = Vector.Max(tops, sums[i]);
        }

        double top = tops[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            top = Math.Max(top, tops[lane]);
        return top;
    }

    // Null if this grid is fine enough, or if a finer one would be too large.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private MultiplierGrid? Finer(ReadOnlySpan<double> logs, double top)
    {
        int low = 1;
        int high = count - 2;
        while (low < high && logs[low] < top - Negligible && logs[low - 1] < top - Negligible)
            low++;
        while (high > low && logs[high] < top - Negligible && logs[high + 1] < top - Negligible)
            high--;

        bool isCoarse = false;
        for (int i = low; i <= high && !isCoarse; i++)
            isCoarse = Math.Abs(logs[i - 1] - 2 * logs[i] + logs[i + 1]) > MostBendAtPeak + MostBendPerFall * (top - logs[i]);

        int steps = high - low + 2;
        int nodes = Lanes.Pad(Math.Max(FewestNodes, 2 * steps));
        return isCoarse && nodes <= MostNodes
            ? new MultiplierGrid(law, values, first + (low - 1) * step, steps * step / (nodes - 1), nodes)
            : null;
    }

    // Turns the log integrand into weights of at most 1, and returns their sum.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Exponentiate(Span<double> logs, double top)
    {
        Vector<double> total = default;
        foreach (ref Vector<double> log in logs[..count].Vectors())
            total += log = Inlined.Exp(Vector.MaxNative(log - new Vector<double>(top), new Vector<double>(-300)));
        return Vector.Sum(total);
    }
}
