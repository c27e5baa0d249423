using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.CountLaws;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>Bursts that come at random in each session's live time, so that only the groups' counts matter.</summary>
internal sealed class PoissonTimes : ITimesPart
{
    private readonly ICountPart counts;
    private readonly Exposure[] exposures;
    private readonly int groupWidth;

    public PoissonTimes(CountLaw law, SessionRates rates, IReadOnlyList<Session> sessions)
    {
        // Without multipliers the groups do not matter, and each cell may as well be one.
        Session[][] groups = law.HasMultipliers
            ? sessions.InGroups()
            : [.. sessions.GroupBy(rates.CellOf, (_, all) => all.ToArray())];
        exposures =
        [
            .. from g in Enumerable.Range(0, groups.Length)
            from alike in groups[g].GroupBy(rates.CellOf)
            select new Exposure(g, alike.Key, alike.Sum(session => session.LiveDays)),
        ];
        counts = law.Bind([.. groups.Select(group => group.Sum(session => session.BurstCount))]);
        groupWidth = Lanes.Pad(groups.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> logRates, Span<double> byLogRate, Span<double> gradient)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(logRates.Length + 2 * groupWidth);
        Span<double> rates = scratch.AsSpan(0, logRates.Length);
        Span<double> expected = scratch.AsSpan(rates.Length, groupWidth);
        Span<double> slopes = scratch.AsSpan(rates.Length + groupWidth, groupWidth);

        ReadOnlySpan<Vector<double>> logs = logRates.Vectors();
        for (int i = 0; i < logs.Length; i++)
            rates.Vectors()[i] = Inlined.Exp(Vector.ClampNative(logs[i], new(-700.0), new(CountLaw.LargestLogCount)));

        expected.Clear();
        foreach (Exposure exposure in exposures)
            expected[exposure.Group] += exposure.Days * rates[exposure.Cell];
        double value = counts.Apply(theta, expected, slopes, gradient);
        foreach (Exposure exposure in exposures)
        {
            byLogRate[exposure.Cell] += slopes[exposure.Group] * exposure.Days * rates[exposure.Cell];

            // Past the clamp the bursts' densities would grow while their expected count did not.
            if (logRates[exposure.Cell] > CountLaw.LargestLogCount)
                value = double.NegativeInfinity;
        }

        ArrayPool<double>.Shared.Return(scratch);
        return value;
    }

    /// <summary>The live time that one group spent at one cell's rate.</summary>
    private readonly record struct Exposure(int Group, int Cell, double Days);
}
