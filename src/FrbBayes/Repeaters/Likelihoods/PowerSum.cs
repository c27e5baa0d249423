using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// Σ ln S(t) = −Σ (ct)^k over stretches without bursts. A term is e^(ky) e^(−kbx), smooth in y = ln t and in x, so many stretches
/// are shared out over a grid of both by interpolation weights. The cost then no longer follows their number.
/// </summary>
internal sealed class PowerSum(Stretch[] stretches)
{
    /// <summary>The grid's largest error, relative to the sum.</summary>
    public const double Tolerance = 1e-9;

    // The stencil holds that error while an exponent changes by no more than this in a step. Each level halves the steps.
    private const double MostPerStep = 0.4;
    private const double WidestStep = 0.4;
    private const int Levels = 4;

    // So few are summed as quickly one by one.
    private const int FewestForGrid = 200;
    private const double LargestExponent = 300;

    private readonly double[] logDays = Lanes.Padded(stretches.Select(stretch => stretch.LogDays));
    private readonly double[] logThresholds = Lanes.Padded(stretches.Select(stretch => stretch.LogThreshold));
    private readonly double[] counts = Lanes.Padded(stretches.Select(_ => 1.0));
    private readonly double[] thresholds = [.. stretches.Select(stretch => stretch.LogThreshold).Distinct().Order()];
    private readonly Grid?[,] grids = new Grid?[Levels, Levels];

    public WeibullTerm LogSurvival(double logScale, double b, double k)
    {
        int timeLevel = LevelFor(k);
        int thresholdLevel = thresholds.Length <= Stencil.Points ? 0 : LevelFor(k * b);
        if (stretches.Length < FewestForGrid || timeLevel == Levels || thresholdLevel == Levels)
            return Directly(logScale, b, k);

        // Two threads may both build a grid; they build the same one.
        Grid grid = grids[timeLevel, thresholdLevel] ??= new Grid(
            stretches,
            thresholds,
            WidestStep / (1 << timeLevel),
            WidestStep / (1 << thresholdLevel)
        );
        return grid.Size > 8 * stretches.Length ? Directly(logScale, b, k) : grid.Sum(logScale, b, k);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WeibullTerm Directly(double logScale, double b, double k)
    {
        Span<Vector<double>> ys = logDays.AsSpan().Vectors();
        Span<Vector<double>> xs = logThresholds.AsSpan().Vectors();
        Span<Vector<double>> weights = counts.AsSpan().Vectors();
        Vector<double> sum = default;
        Vector<double> timesY = default;
        Vector<double> timesX = default;
        for (int i = 0; i < ys.Length; i++)
        {
            Vector<double> term = weights[i] * BoundedExp(k * (new Vector<double>(logScale) + ys[i] - b * xs[i]));
            sum += term;
            timesY += term * ys[i];
            timesX += term * xs[i];
        }

        return TermOf(Vector.Sum(sum), Vector.Sum(timesY), Vector.Sum(timesX), logScale, b, k);
    }

    private static int LevelFor(double exponent)
    {
        int level = 0;
        while (level < Levels && !(Math.Abs(exponent) * WidestStep <= MostPerStep * (1 << level)))
            level++;
        return level;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> BoundedExp(Vector<double> x) =>
        Inlined.Exp(Vector.ClampNative(x, new(-700.0), new(LargestExponent)));

    private static WeibullTerm TermOf(double sum, double timesY, double timesX, double logScale, double b, double k) =>
        new(-sum, -k * sum, k * timesX, -(logScale * sum + timesY - b * timesX));

    /// <summary>A row of weights along y for each x. Few thresholds each keep a row of their own.</summary>
    private sealed class Grid
    {
        private readonly double[] ys;
        private readonly double[] xs;
        private readonly double[][] rows;

        public Grid(Stretch[] stretches, double[] thresholds, double timeStep, double thresholdStep)
        {
            int firstY = Stencil.First(stretches.Min(stretch => stretch.LogDays) / timeStep);
            int endY = Stencil.First(stretches.Max(stretch => stretch.LogDays) / timeStep) + Stencil.Points;
            ys = [.. Enumerable.Range(firstY, Lanes.Pad(endY - firstY)).Select(i => i * timeStep)];
            int firstX = Stencil.First(thresholds[0] / thresholdStep);
            int endX = Stencil.First(thresholds[^1] / thresholdStep) + Stencil.Points;
            bool areExact = thresholds.Length <= endX - firstX;
            xs = areExact ? thresholds : [.. Enumerable.Range(firstX, endX - firstX).Select(i => i * thresholdStep)];
            rows = Array.ConvertAll(xs, _ => new double[ys.Length]);

            // A session's stretches are neighbours, and share a threshold.
            var alongY = new double[ys.Length];
            var stencil = new double[Stencil.Points];
            for (int i = 0; i < stretches.Length; i++)
            {
                AddMultiple(alongY.AsSpan(Stencil.Weigh(stretches[i].LogDays / timeStep, stencil) - firstY), 1, stencil);
                double x = stretches[i].LogThreshold;
                if (i + 1 < stretches.Length && stretches[i + 1].LogThreshold == x)
                    continue;
                if (areExact)
                {
                    AddMultiple(rows[Array.BinarySearch(thresholds, x)], 1, alongY);
                }
                else
                {
                    int row = Stencil.Weigh(x / thresholdStep, stencil) - firstX;
                    for (int j = 0; j < Stencil.Points; j++)
                        AddMultiple(rows[row + j], stencil[j], alongY);
                }

                Array.Clear(alongY);
            }
        }

        public int Size => ys.Length * xs.Length;

        [SkipLocalsInit]
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public WeibullTerm Sum(double logScale, double b, double k)
        {
            // Powers are taken from the longest time and the lowest threshold, so that only their common factor can overflow.
            Span<Vector<double>> nodes = ys.AsSpan().Vectors();
            Span<Vector<double>> powers = stackalloc Vector<double>[nodes.Length];
            for (int i = 0; i < nodes.Length; i++)
                powers[i] = BoundedExp(k * (nodes[i] - new Vector<double>(ys[^1])));

            Vector<double> sum = default;
            Vector<double> timesY = default;
            Vector<double> timesX = default;
            for (int row = 0; row < rows.Length; row++)
            {
                Span<Vector<double>> weights = rows[row].AsSpan().Vectors();
                Vector<double> rowSum = default;
                Vector<double> rowTimesY = default;
                for (int i = 0; i < weights.Length; i++)
                {
                    Vector<double> term = weights[i] * powers[i];
                    rowSum += term;
                    rowTimesY += term * nodes[i];
                }

                double factor = Math.Exp(-k * b * (xs[row] - xs[0]));
                sum += factor * rowSum;
                timesY += factor * rowTimesY;
                timesX += factor * xs[row] * rowSum;
            }

            double common = Math.Exp(Math.Min(k * (logScale + ys[^1] - b * xs[0]), 2 * LargestExponent));
            return TermOf(common * Vector.Sum(sum), common * Vector.Sum(timesY), common * Vector.Sum(timesX), logScale, b, k);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void AddMultiple(Span<double> totals, double factor, ReadOnlySpan<double> values)
        {
            for (int i = 0; i < values.Length; i++)
                totals[i] += factor * values[i];
        }
    }
}
