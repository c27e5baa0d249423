using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// The Weibull sessions that saw nothing and share no multiplier. Each one's term is the same smooth function of y = ln(cΔ).
/// </summary>
internal sealed class LoneEmptySessions
{
    // In y, for a shape up to 1. The function's nearest singularity is then ten steps off the axis, as the stencil asks.
    private const double Step = 0.3;

    private readonly EmptySession[] sessions;
    private readonly double[] counts;

    public LoneEmptySessions(IEnumerable<EmptySession> all)
    {
        KeyValuePair<EmptySession, int>[] alike = [.. all.CountBy(session => session)];
        sessions = Array.ConvertAll(alike, pair => pair.Key);
        counts = Lanes.Padded(alike.Select(pair => (double)pair.Value));
    }

    /// <summary>Returns the sum of their terms, and adds its slopes in the cells' ln c to <paramref name="byLogScale"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GroupTerm Sum(in WeibullLaw law, ReadOnlySpan<double> logRates, Span<double> byLogScale)
    {
        if (sessions.Length == 0)
            return default;
        double[] scratch = ArrayPool<double>.Shared.Rent(2 * counts.Length);
        Span<double> ys = scratch.AsSpan(0, counts.Length);
        Span<double> byY = scratch.AsSpan(counts.Length, counts.Length);
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        for (int i = 0; i < sessions.Length; i++)
        {
            ys[i] = logRates[sessions[i].Cell] + law.LogGamma + sessions[i].LogDays;
            lowest = Math.Min(lowest, ys[i]);
            highest = Math.Max(highest, ys[i]);
        }

        ys[sessions.Length..].Fill(lowest);
        double step = Step / Math.Max(law.Shape, 1);
        bool isTableQuicker = (highest - lowest) / step + 2 * Stencil.Points < sessions.Length && Math.Abs(lowest) < 1e4;
        GroupTerm sum =
            law.Scatter is null ? WithoutScatter(law, ys, byY)
            : isTableQuicker ? FromTable(law, ys, byY, new Interval(lowest, highest), step)
            : OneByOne(law, ys, byY);
        for (int i = 0; i < sessions.Length; i++)
            byLogScale[sessions[i].Cell] += counts[i] * byY[i];
        ArrayPool<double>.Shared.Return(scratch);
        return sum;
    }

    private static GroupTerm Averaged(in WeibullLaw law, ReadOnlySpan<double> y, Span<double> byY) =>
        new MultiplierAverage(law, busy: 0, waits: 0, logHazard: double.MinValue, y)
            .Integrate(byY, stackalloc double[Vector<double>.Count], out _);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GroupTerm WithoutScatter(in WeibullLaw law, Span<double> ys, Span<double> byY)
    {
        double k = law.Shape;
        Span<Vector<double>> weights = counts.AsSpan().Vectors();
        Vector<double> value = default;
        Vector<double> byShape = default;
        for (int i = 0; i < weights.Length; i++)
        {
            Vector<double> y = ys.Vectors()[i];
            LogQ q = law.Q.At(k * y);
            value += weights[i] * q.Value;
            byShape += weights[i] * (q.ByLogX * y - q.ByA / (k * k));
            byY.Vectors()[i] = k * q.ByLogX;
        }

        return new GroupTerm(Vector.Sum(value), Vector.Sum(byShape), 0);
    }

    private GroupTerm OneByOne(in WeibullLaw law, Span<double> ys, Span<double> byY)
    {
        GroupTerm sum = default;
        for (int i = 0; i < sessions.Length; i++)
            sum += counts[i] * Averaged(law, ys.Slice(i, 1), byY.Slice(i, 1));
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GroupTerm FromTable(in WeibullLaw law, Span<double> ys, Span<double> byY, Interval range, double step)
    {
        int origin = Stencil.First(range.Low / step);
        int size = Stencil.First(range.High / step) + Stencil.Points - origin;
        var table = new GroupTerm[size];
        var tableByY = new double[size];
        for (int j = 0; j < size; j++)
            table[j] = Averaged(law, [(origin + j) * step], tableByY.AsSpan(j, 1));

        var shares = new double[size];
        Span<double> stencil = stackalloc double[Stencil.Points];
        for (int i = 0; i < sessions.Length; i++)
        {
            int first = Stencil.Weigh(ys[i] / step, stencil) - origin;
            byY[i] = Lanes.Dot(stencil, tableByY.AsSpan(first, Stencil.Points));
            for (int j = 0; j < Stencil.Points; j++)
                shares[first + j] += counts[i] * stencil[j];
        }

        GroupTerm sum = default;
        for (int j = 0; j < size; j++)
            sum += shares[j] * table[j];
        return sum;
    }
}
