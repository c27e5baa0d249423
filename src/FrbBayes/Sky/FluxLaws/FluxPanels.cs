using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.FluxLaws;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>
/// Sums at one frequency that share a table of a user's law. Each sum is linear in the law, so the law is called once a step at
/// the Chebyshev points of a few panels in ln s, and each sum is a dot product with fixed weights. Nothing is known of the law
/// beforehand, so each panel's last Chebyshev coefficients stand for its error (Trefethen 2013, Approximation Theory and
/// Approximation Practice, ch. 8), and a sum that they put in doubt is made directly.
/// </summary>
internal sealed class FluxPanels
{
    /// <summary>The largest estimated error of a sum, relative to the sum.</summary>
    public const double Tolerance = 1e-6;

    private const int Points = 16;

    // In ln s, among the thresholds and the bursts. It keeps the tolerance for indices up to about 7.
    private const double NarrowWidth = 1.25;

    // Above them a falling law matters less and less, so a panel is as wide as this share of its distance from them.
    private const double Widening = 0.75;

    // The table ends where ln f has fallen by this much from the last narrow panel, and bounds the rest by its last value.
    private const double Negligible = 23;

    // Keeps exponentials clear of underflow and overflow. A sum that it touches fails the tolerance.
    private const double LogLimit = 600;

    // Coefficients[k][j] is the share of the value at point j in the coefficient of T_k. The points rise from −1 to 1.
    private static readonly double[][] Coefficients =
    [
        .. Enumerable.Range(0, Points).Select(k => EachPoint(j => (k == 0 ? 1.0 : 2.0) / Points * Math.Cos(k * Angle(j)))),
    ];

    private readonly FluxSum[] sums;
    private readonly double[] edges;
    private readonly double[] fluxes;
    private readonly int lastNarrow;
    private readonly Row[] rows;

    /// <param name="sums">All at one frequency.</param>
    public FluxPanels(FluxSum[] sums)
    {
        this.sums = sums;
        double highestStart = sums.Max(sum => sum.Measure.Significant[0].X + sum.Shift);
        double end = Math.Min(sums.Max(sum => sum.Measure.Significant[^1].X + sum.Shift), UserShape.LargestLogFlux);
        List<double> found = [sums.Min(sum => sum.Measure.Significant[0].X + sum.Shift)];
        while (found[^1] <= end)
            found.Add(found[^1] + Math.Max(NarrowWidth, Widening * (found[^1] - highestStart)));
        edges = [.. found];
        lastNarrow = Array.FindLastIndex(edges, edge => edge <= highestStart);

        double FluxAt(int panel, int point) =>
            Math.Exp(Math.Min(double.Lerp(edges[panel], edges[panel + 1], (1 + Math.Cos(Angle(point))) / 2), LogLimit));
        fluxes = [.. Enumerable.Range(0, Panels).SelectMany(panel => EachPoint(point => FluxAt(panel, point)))];
        rows = Array.ConvertAll(sums, RowOf);
    }

    private int Panels => edges.Length - 1;

    /// <summary>Writes each sum's logarithm, and returns how many of them had to be made directly.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Evaluate(in UserShape shape, double alpha, Span<double> logs)
    {
        Span<double> rates = stackalloc double[fluxes.Length];
        Span<double> errors = stackalloc double[Panels];
        int filled = Tabulate(shape, Math.Exp(-alpha * sums[0].LogFrequency), rates, errors, out double logUnit);
        int direct = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            Row row = rows[i];
            int start = row.FirstPanel * Points;
            double total = Lanes.Dot(row.Weights.AsSpan(0, Math.Min(row.Weights.Length, filled - start)), rates[start..]);
            double error = Lanes.Dot(row.ErrorWeights, errors[row.FirstPanel..]);
            bool isAccurate = error < Tolerance * total;
            logs[i] = isAccurate ? logUnit + Math.Log(total) : UserSums.Directly(shape, sums[i], alpha);
            direct += isAccurate ? 0 : 1;
        }

        return direct;
    }

    private static double Angle(int point) => Math.PI * (Points - 0.5 - point) / Points;

    private static double[] EachPoint(Func<int, double> value) => [.. Enumerable.Range(0, Points).Select(value)];

    // Writes f over its first value, and each panel's error. Returns the number of points that it filled.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Tabulate(in UserShape shape, double toReference, Span<double> rates, Span<double> errors, out double logUnit)
    {
        logUnit = 0;
        double floor = double.NegativeInfinity;
        for (int panel = 0; panel < Panels; panel++)
        {
            Span<double> own = rates.Slice(panel * Points, Points);
            for (int j = 0; j < Points; j++)
                own[j] = shape.Law.LogShape(toReference * fluxes[panel * Points + j], shape.B, shape.Values);
            logUnit = panel == 0 ? own[0] : logUnit;
            floor = panel == lastNarrow ? own[^1] - Negligible : floor;
            bool isLast = panel >= lastNarrow && !(own[^1] > floor);

            foreach (ref Vector<double> log in own.Vectors())
                log = Inlined.Exp(Vector.Clamp(log - new Vector<double>(logUnit), new(-LogLimit), new(LogLimit)));

            // Two coefficients, since a law may be even or odd about the panel's middle.
            errors[panel] = Math.Abs(Lanes.Dot(Coefficients[^1], own)) + Math.Abs(Lanes.Dot(Coefficients[^2], own));
            errors[panel] += own[^1] > 2 * Math.Exp(-LogLimit) ? 0 : own[0];
            if (isLast)
            {
                errors[(panel + 1)..].Fill(own[^1]);
                return (panel + 1) * Points;
            }
        }

        return fluxes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Row RowOf(FluxSum sum)
    {
        Node[] nodes = sum.Measure.Significant;
        int PanelOf(Node node) => Math.Min(Array.FindLastIndex(edges, edge => edge <= node.X + sum.Shift), Panels - 1);
        int first = PanelOf(nodes[0]);
        int count = PanelOf(nodes[^1]) + 1 - first;

        // Each panel's sums of weight × T_k, or of weight × −dT_k/d ln s.
        var moments = new double[count * Points];
        var errorWeights = new double[count];
        int panel = first;
        foreach (Node node in nodes)
        {
            while (panel + 1 < Panels && edges[panel + 1] <= node.X + sum.Shift)
                panel++;
            double halfWidth = (edges[panel + 1] - edges[panel]) / 2;
            double t = Math.Min((node.X + sum.Shift - edges[panel]) / halfWidth - 1, 1);
            Span<double> own = moments.AsSpan((panel - first) * Points, Points);
            AddPolynomials(own, t, sum.IsDensity ? -node.Weight / halfWidth : node.Weight, sum.IsDensity);

            // The slope of T_n is at most n / √(1 − t²), and at most n² (the inequalities of Bernstein and Markov).
            double steepest = Points * Math.Min(1 / Math.Sqrt(Math.Max(1 - t * t, 0)), Points) / halfWidth;
            errorWeights[panel - first] += node.Weight * (sum.IsDensity ? steepest : 1);
        }

        var weights = new double[moments.Length];
        for (int i = 0; i < moments.Length; i++)
        {
            Span<Vector<double>> own = weights.AsSpan(i - i % Points, Points).Vectors();
            Span<Vector<double>> shares = Coefficients[i % Points].AsSpan().Vectors();
            for (int j = 0; j < own.Length; j++)
                own[j] += moments[i] * shares[j];
        }

        return new Row(first, weights, errorWeights);
    }

    // T_k, or its slope k U_(k−1). The two kinds of polynomial share one recurrence, and differ in their start.
    private static void AddPolynomials(Span<double> moments, double t, double weight, bool asSlopes)
    {
        (double before, double current) = asSlopes ? (-1.0, 0.0) : (t, 1.0);
        for (int k = 0; k < Points; k++)
        {
            moments[k] += weight * (asSlopes ? k * current : current);
            (before, current) = (current, 2 * t * current - before);
        }
    }

    /// <summary>One sum's weight for each point, and for each panel's error, from its first panel on.</summary>
    private sealed record Row(int FirstPanel, double[] Weights, double[] ErrorWeights);
}
