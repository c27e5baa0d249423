using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.CountLaws;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>Bursts that come at random within each session, so that only the groups' counts matter.</summary>
internal sealed class PoissonTimes : ITimesPart
{
    private readonly SourceTerms terms;
    private readonly ICountPart counts;
    private readonly double[] logThresholds;
    private readonly Cell[] cells;
    private readonly int groupWidth;

    public PoissonTimes(SourceTerms terms, IReadOnlyList<Session> sessions)
    {
        this.terms = terms;
        Session[][] groups =
        [
            .. sessions
                .GroupBy(session => terms.CountLaw.HasMultipliers ? session.GroupName : "", StringComparer.OrdinalIgnoreCase)
                .Select(group => group.ToArray()),
        ];
        double[] distinct = [.. sessions.Select(terms.LogThreshold).Distinct().Order()];
        cells =
        [
            .. from g in Enumerable.Range(0, groups.Length)
            from alike in groups[g].GroupBy(terms.LogThreshold)
            select new Cell(g, Array.BinarySearch(distinct, alike.Key), alike.Sum(session => session.Days)),
        ];
        logThresholds = Lanes.Padded(distinct);
        counts = terms.CountLaw.Bind([.. groups.Select(group => group.Sum(session => session.Bursts.Count))]);
        groupWidth = Lanes.Pad(groups.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(logThresholds.Length + 2 * groupWidth);
        Span<double> rates = scratch.AsSpan(0, logThresholds.Length);
        Span<double> expected = scratch.AsSpan(rates.Length, groupWidth);
        Span<double> slopes = scratch.AsSpan(rates.Length + groupWidth, groupWidth);

        // The clamp keeps the count law's squares finite wherever a warm-up step may wander.
        double b = terms.IndexAt(theta);
        Span<Vector<double>> xs = logThresholds.AsSpan().Vectors();
        for (int i = 0; i < xs.Length; i++)
        {
            rates.Vectors()[i] = Inlined.Exp(
                Vector.ClampNative(new Vector<double>(theta[0]) - b * xs[i], new(-700.0), new(300.0))
            );
        }

        expected.Clear();
        foreach (Cell cell in cells)
            expected[cell.Group] += cell.Days * rates[cell.Threshold];

        double value = counts.Apply(theta, expected, slopes, gradient);
        gradient[0] += Lanes.Dot(slopes, expected);
        if (terms.Index is { Index: var index })
        {
            double slope = 0;
            foreach (Cell cell in cells)
                slope -= slopes[cell.Group] * cell.Days * rates[cell.Threshold] * logThresholds[cell.Threshold];
            gradient[index] += slope;
        }

        ArrayPool<double>.Shared.Return(scratch);
        return value;
    }

    /// <summary>The time that one group spent at one threshold.</summary>
    private readonly record struct Cell(int Group, int Threshold, double Days);
}
