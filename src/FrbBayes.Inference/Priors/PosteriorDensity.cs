using System.Runtime.CompilerServices;

namespace FrbBayes.Inference.Priors;

/// <summary>
/// Likelihood × priors, as a density over unconstrained coordinates, one for each parameter that is not fixed.
/// It includes the Jacobian and the priors' normalisation, so its integral is the evidence.
/// </summary>
public sealed class PosteriorDensity : ILogDensity
{
    private readonly ILogDensity likelihood;
    private readonly Axis[] axes;
    private readonly double[] fixedPoint;
    private readonly double constant;

    /// <summary>Joins a likelihood to one prior for each of its coordinates.</summary>
    public PosteriorDensity(ILogDensity likelihood, IReadOnlyList<Prior> priors)
        : this(likelihood, priors, new bool[priors.Count], rescales: false) { }

    // Where logarithmic, the likelihood takes ln x while the prior still describes x.
    // If it rescales, an unbounded parameter with a very wide prior is measured in that prior's width.
    internal PosteriorDensity(ILogDensity likelihood, IReadOnlyList<Prior> priors, IReadOnlyList<bool> logarithmic, bool rescales)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(priors.Count, likelihood.Dimension);
        this.likelihood = likelihood;
        IEnumerable<int> free = Enumerable.Range(0, priors.Count).Where(i => !priors[i].IsFixed);
        axes = [.. free.Select(i => new Axis(i, priors[i], logarithmic[i], rescales))];
        fixedPoint = [.. priors.Select((prior, i) => logarithmic[i] ? Math.Log(prior.Support.Low) : prior.Support.Low)];
        constant = axes.Sum(axis => axis.Map.LogWidth - priors[axis.Index].LogNormalisation);
    }

    /// <inheritdoc/>
    public int Dimension => axes.Length;

    /// <inheritdoc/>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        // Stack space of a fixed size costs nothing to take, unlike stackalloc.
        Unsafe.SkipInit(out Scratch room);
        return fixedPoint.Length <= Scratch.MostParameters ? Evaluate(point, gradient, room) : EvaluateLarge(point, gradient);
    }

    /// <inheritdoc/>
    public int GradientCost => likelihood.GradientCost;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensityAt(ReadOnlySpan<double> point)
    {
        Span<double> parameters = stackalloc double[fixedPoint.Length];
        fixedPoint.CopyTo(parameters);
        double factor = 1;
        double sum = constant;
        for (int i = 0; i < axes.Length; i++)
        {
            Axis axis = axes[i];
            double y = axis.Map.Apply(point[i], out _, out _, ref factor, ref sum);
            sum += axis.LogPrior(y, out _);
            parameters[axis.Index] = y;
        }

        return sum + likelihood.LogDensityAt(parameters) + Math.Log(factor);
    }

    /// <summary>All the likelihood's parameters, fixed ones included, at an unconstrained point.</summary>
    public double[] Constrain(ReadOnlySpan<double> point)
    {
        double[] parameters = [.. fixedPoint];
        for (int i = 0; i < axes.Length; i++)
            parameters[axes[i].Index] = axes[i].Map.Apply(point[i]);
        return parameters;
    }

    internal Bijection MapOf(int coordinate) => axes[coordinate].Map;

    /// <summary>Those of a coordinate's prior; null if it is improper.</summary>
    internal Quartiles? QuartilesOf(int coordinate) => axes[coordinate].Quartiles;

    /// <summary>The same in the same coordinates, but with every prior flat between its bounds.</summary>
    internal ILogDensity WithoutPriors() => new FlatPriors(this);

    /// <summary>Whether every prior is flat already, in the likelihood's own coordinates.</summary>
    internal bool HasFlatPriors => axes.All(axis => axis.IsFlat);

    internal double[] Unconstrain(double[] parameters) => [.. axes.Select(axis => axis.Map.Invert(parameters[axis.Index]))];

    private double EvaluateLarge(ReadOnlySpan<double> point, Span<double> gradient) =>
        Evaluate(point, gradient, stackalloc double[3 * fixedPoint.Length]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Evaluate(ReadOnlySpan<double> point, Span<double> gradient, Span<double> scratch)
    {
        int size = fixedPoint.Length;
        Span<double> parameters = scratch[..size];
        Span<double> score = scratch.Slice(size, size);
        Span<double> stretch = scratch[(2 * size)..];
        for (int i = 0; i < parameters.Length; i++)
            parameters[i] = fixedPoint[i];

        double factor = 1;
        double sum = constant;
        for (int i = 0; i < axes.Length; i++)
        {
            Axis axis = axes[i];
            double y = axis.Map.Apply(point[i], out double slope, out double jacobianSlope, ref factor, ref sum);
            sum += axis.LogPrior(y, out double priorSlope);
            parameters[axis.Index] = y;
            stretch[i] = slope;
            gradient[i] = priorSlope * slope + jacobianSlope;
        }

        sum += likelihood.Evaluate(parameters, score);
        for (int i = 0; i < axes.Length; i++)
            gradient[i] += score[axes[i].Index] * stretch[i];
        return sum + Math.Log(factor);
    }

    [InlineArray(3 * MostParameters)]
    private struct Scratch
    {
        public const int MostParameters = 16;
        private double first;
    }

    private sealed class FlatPriors(PosteriorDensity posterior) : ILogDensity
    {
        public int Dimension => posterior.Dimension;

        public int GradientCost => posterior.GradientCost;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            Span<double> score = stackalloc double[posterior.fixedPoint.Length];
            double sum = posterior.likelihood.Evaluate(posterior.Constrain(point), score);
            double factor = 1;
            for (int i = 0; i < point.Length; i++)
            {
                Axis axis = posterior.axes[i];
                axis.Map.Apply(point[i], out double slope, out double jacobianSlope, ref factor, ref sum);
                gradient[i] = score[axis.Index] * slope + jacobianSlope;
            }

            return sum + Math.Log(factor);
        }
    }

    private sealed class Axis
    {
        private const double VeryWide = 1e3;

        private readonly Prior prior;
        private readonly Distribution distribution;
        private readonly bool logarithmic;
        private readonly bool isLinear;
        private readonly double linearSlope;

        public Axis(int index, Prior prior, bool logarithmic, bool rescales)
        {
            this.prior = prior;
            Index = index;
            distribution = prior.Distribution!;
            this.logarithmic = logarithmic;
            Interval range = logarithmic ? prior.Support.Map(Math.Log) : prior.Support;
            bool oneSided = double.IsFinite(range.Low) != double.IsFinite(range.High);
            double scale = 1;
            if (!logarithmic && prior.IsProper && oneSided)
                scale = Bend(prior);
            else if (!logarithmic && prior.IsProper && rescales && !range.IsFinite && prior.Quartiles.Width > VeryWide)
                scale = prior.Quartiles.Width;
            Map = new Bijection(range, scale);
            if (distribution is PowerLawDistribution power && (logarithmic || power.Alpha == 0))
            {
                isLinear = true;
                linearSlope = logarithmic ? power.Alpha + 1 : 0;
            }
        }

        public int Index { get; }

        public Bijection Map { get; }

        public bool IsFlat => isLinear && linearSlope == 0;

        public Quartiles? Quartiles =>
            prior.IsProper ? prior.Quartiles.Map(x => Map.Invert(logarithmic ? Math.Log(x) : x)) : null;

        // The usual priors are straight lines in the likelihood's coordinate, and need no virtual call.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double LogPrior(double y, out double slope) =>
            isLinear ? (slope = linearSlope) * y
            : logarithmic ? distribution.LogDensityOfLog(y, out slope)
            : distribution.LogDensity(y, out slope);

        // Softplus should bend where the prior has its bulk.
        private static double Bend(Prior prior)
        {
            double median = prior.Quartiles.Median;
            return Math.Max(Math.Min(median - prior.Support.Low, prior.Support.High - median), 1e-12);
        }
    }
}
