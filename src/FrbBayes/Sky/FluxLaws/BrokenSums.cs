using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.FluxLaws;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>Four rows of equal length: values, and their slopes in b, b_bright and ln s_break.</summary>
internal readonly ref struct ShapeRows(Span<double> rows)
{
    public const int Count = 4;
    private readonly Span<double> rows = rows;
    private readonly int width = rows.Length / Count;

    public Span<double> Values => this[0];

    public Span<double> ByIndex => this[1];

    public Span<double> ByBright => this[2];

    public Span<double> ByBreak => this[3];

    public Span<double> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => rows.Slice(row * width, width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int column, LogValue log)
    {
        Values[column] = log.Value;
        ByIndex[column] = log.ByIndex;
        ByBright[column] = log.ByBright;
        ByBreak[column] = log.ByBreak;
    }
}

/// <summary>The broken law at many fluxes at once, for the sums over beams and thresholds.</summary>
internal static class BrokenSums
{
    // Keeps exponentials, and their products with weights, clear of underflow.
    private const double LogFloor = -600;

    // This far above the break, in ln s, the law is a power law to the last digit.
    private const double FarPast = 18.5;
    private const int VectorsAtOnce = 8;

    /// <summary>The direct sum, node by node.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LogValue Sum(this in BrokenShape shape, in FluxSum sum, double alpha)
    {
        FluxMeasure measure = sum.Measure;
        Span<Vector<double>> nodes = measure.LogFluxes.AsSpan().Vectors();
        Span<Vector<double>> weights = measure.Weights.AsSpan().Vectors();
        double shift = sum.Shift - alpha * sum.LogFrequency;
        double reference = shape.At(measure.LogFluxes[0] + shift).Value;
        Vector<double> one = Vector<double>.One;
        Vector<double> moved = new(shift);
        Vector<double> density = new(sum.IsDensity ? 1 : 0);
        Vector<double> total = default;
        Vector<double> byIndex = default;
        Vector<double> byBright = default;
        Vector<double> byBreak = default;

        // Short loops let the processor work on several nodes at once.
        Span<Vector<double>> bends = stackalloc Vector<double>[VectorsAtOnce];
        Span<Vector<double>> aboves = stackalloc Vector<double>[VectorsAtOnce];
        Span<Vector<double>> rates = stackalloc Vector<double>[VectorsAtOnce];
        for (int first = 0; first < nodes.Length; first += VectorsAtOnce)
        {
            int count = Math.Min(VectorsAtOnce, nodes.Length - first);
            for (int i = 0; i < count; i++)
                bends[i] = shape.Bend(nodes[first + i] + moved, out aboves[i]);
            for (int i = 0; i < count; i++)
                rates[i] = shape.Rate(nodes[first + i] + moved, bends[i], reference);
            for (int i = 0; i < count; i++)
            {
                // A density is the rate times the local index, b + (b_bright − b) · above.
                Vector<double> bend = bends[i];
                Vector<double> above = aboves[i];
                Vector<double> weighted = weights[first + i] * rates[i];
                Vector<double> extra = density * weighted;
                Vector<double> term = weighted + extra * (new Vector<double>(shape.Faint - 1) + shape.Steepening * above);
                total += term;
                byIndex += term * (bend - nodes[first + i] - moved) + extra * (one - above);
                byBright += extra * above - term * bend;
                byBreak += above * (term - 2 * extra * (one - above));
            }

            if (rates[count - 1][0] * measure.WeightsFrom[(first + count) * Vector<double>.Count] < 1e-14 * total[0])
                break;
        }

        double all = Vector.Sum(total);
        return new LogValue(
            reference + Math.Log(all),
            Vector.Sum(byIndex) / all,
            Vector.Sum(byBright) / all,
            shape.Steepening * Vector.Sum(byBreak) / all
        );
    }

    /// <summary>
    /// Writes f and −df/dx, with their slopes, at each of the increasing <paramref name="logFluxes"/> plus the shift. Returns ln
    /// of their unit. <paramref name="squares"/> holds the squares of the fluxes over the first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Tabulate(
        this in BrokenShape shape,
        double[] logFluxes,
        double[] squares,
        double shift,
        ShapeRows rates,
        ShapeRows densities
    )
    {
        // Short loops let the processor work on several points at once, so each step is parked in a row that is yet to be filled.
        Span<Vector<double>> xs = logFluxes.AsSpan().Vectors();
        Span<Vector<double>> growth = squares.AsSpan().Vectors();
        Span<Vector<double>> rate = rates.Values.Vectors();
        Span<Vector<double>> bends = rates.ByBright.Vectors();
        Span<Vector<double>> aboves = rates.ByBreak.Vectors();
        Vector<double> moved = new(shift);
        double past = logFluxes[0] + shift - shape.LogBreak;
        double firstSquare = Inlined.Exp(2 * Math.Clamp(past, LogFloor / 2, FarPast));
        Vector<double> excess = new(Math.Max(past - FarPast, 0));
        for (int i = 0; i < xs.Length; i++)
        {
            Vector<double> square = firstSquare * growth[i];
            bends[i] = excess + 0.5 * Inlined.Log(Vector<double>.One + square);
            aboves[i] = square / (Vector<double>.One + square);
        }

        double reference = -shape.Faint * (logFluxes[0] + shift) - shape.Steepening * bends[0][0];
        for (int i = 0; i < xs.Length; i++)
            rate[i] = shape.Rate(xs[i] + moved, bends[i], reference);

        Span<Vector<double>> rateByIndex = rates.ByIndex.Vectors();
        Span<Vector<double>> rateByBright = bends;
        Span<Vector<double>> rateByBreak = aboves;
        Span<Vector<double>> density = densities.Values.Vectors();
        Span<Vector<double>> densityByIndex = densities.ByIndex.Vectors();
        Span<Vector<double>> densityByBright = densities.ByBright.Vectors();
        Span<Vector<double>> densityByBreak = densities.ByBreak.Vectors();
        for (int i = 0; i < xs.Length; i++)
        {
            Vector<double> bend = bends[i];
            Vector<double> above = aboves[i];
            Vector<double> lever = bend - xs[i] - moved;
            Vector<double> faintPart = rate[i] * (Vector<double>.One - above);
            Vector<double> term = rate[i] * (new Vector<double>(shape.Faint) + shape.Steepening * above);
            rateByIndex[i] = rate[i] * lever;
            rateByBright[i] = -rate[i] * bend;
            rateByBreak[i] = shape.Steepening * above * rate[i];
            density[i] = term;
            densityByIndex[i] = term * lever + faintPart;
            densityByBright[i] = rate[i] * above - term * bend;
            densityByBreak[i] = shape.Steepening * above * (term - 2 * faintPart);
        }

        return reference;
    }

    // ½ ln(1 + (s / s_break)²), and its slope in ln s, which rises from 0 to 1 through the break. The lanes are in order.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Bend(this in BrokenShape shape, Vector<double> x, out Vector<double> above)
    {
        Vector<double> one = Vector<double>.One;
        Vector<double> past = x - new Vector<double>(shape.LogBreak);
        above = one;
        if (past[0] > FarPast)
            return past;
        Vector<double> small = Inlined.Exp(Vector.MaxNative(-2 * Vector.Abs(past), new Vector<double>(LogFloor)));
        above = Vector.ConditionalSelect(Vector.GreaterThan(past, default), one, small) / (one + small);
        return Vector.MaxNative(past, default) + 0.5 * Inlined.Log(one + small);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Rate(this in BrokenShape shape, Vector<double> x, Vector<double> bend, double reference) =>
        Inlined.Exp(
            Vector.MaxNative(-shape.Faint * x - shape.Steepening * bend - Vector.Create(reference), Vector.Create(LogFloor))
        );
}
