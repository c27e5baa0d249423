using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.FluxLaws;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// ln r = ln rate + ln f(σ) − ln f(pivot) + κ cos 2π((t − t₀) / period − phase) − ln I₀(κ), with its slopes, for all the
/// sessions at once. Those that must have the same rate share a cell.
/// </summary>
internal sealed class SessionRates
{
    private readonly SourceTerms terms;
    private readonly Dictionary<(double? Threshold, double Days), int> cells = [];

    // The pivot, and then each distinct threshold; and for each cell, its place among those.
    private readonly double[] logFluxes = [];
    private readonly int[] thresholdOf = [];

    // t − t₀.
    private readonly double[] days;

    public SessionRates(SourceTerms terms, IReadOnlyList<Session> sessions)
    {
        this.terms = terms;
        (double? Threshold, double Days)[] keys = [.. sessions.Select(KeyOf).Distinct()];
        for (int cell = 0; cell < keys.Length; cell++)
            cells[keys[cell]] = cell;
        days = Lanes.Padded(keys.Select(key => key.Days));
        if (terms.Law is null)
            return;
        double[] distinct = [.. keys.Select(key => key.Threshold!.Value).Distinct().Order()];
        logFluxes = [.. distinct.Prepend(terms.Pivot).Select(flux => Math.Log(flux))];
        thresholdOf = Array.ConvertAll(keys, key => 1 + Array.BinarySearch(distinct, key.Threshold!.Value));
    }

    /// <summary>The number of cells, padded to whole vectors.</summary>
    public int Width => days.Length;

    /// <summary>The doubles that <see cref="Fill"/> hands on to <see cref="AddSlopes"/>.</summary>
    public int Room => 2 * Width + logFluxes.Length;

    public int CellOf(Session session) => cells[KeyOf(session)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<double> theta, Span<double> logRates, Span<double> room)
    {
        logRates.Fill(theta[0]);
        if (terms.Law is { } law)
        {
            Span<double> logShapes = room[(2 * Width)..];
            law.Fill(theta, LawValue.Above, logFluxes, logShapes);
            for (int cell = 0; cell < thresholdOf.Length; cell++)
                logRates[cell] += logShapes[thresholdOf[cell]] - logShapes[0];
        }

        if (terms.Cycle is not { } cycle)
            return;
        CycleShape shape = cycle.At(theta);
        Span<Vector<double>> times = days.AsSpan().Vectors();
        Span<Vector<double>> logs = logRates.Vectors();
        Span<Vector<double>> sines = room[..Width].Vectors();
        Span<Vector<double>> cosines = room[Width..(2 * Width)].Vectors();
        var phase = new Vector<double>(theta[cycle.Phase.Index]);
        for (int i = 0; i < times.Length; i++)
        {
            Vector<double> turns = times[i] * (1 / shape.PeriodDays) - phase;
            (sines[i], cosines[i]) = Vector.SinCos(Math.Tau * (turns - Vector.Round(turns)));
            logs[i] += shape.Concentration * (cosines[i] - Vector<double>.One) - new Vector<double>(shape.LogScaledBessel);
        }
    }

    /// <summary>Turns a function's slopes in the cells' ln r into its slopes in θ, which it adds to the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSlopes(ReadOnlySpan<double> theta, ReadOnlySpan<double> byLogRate, Span<double> room, Span<double> gradient)
    {
        Vector<double> lanes = default;
        foreach (Vector<double> slope in byLogRate.Vectors())
            lanes += slope;
        double total = Vector.Sum(lanes);
        gradient[0] += total;
        if (terms.Law is { } law)
        {
            Span<double> weights = room[(2 * Width)..];
            weights.Clear();
            weights[0] = -total;
            for (int cell = 0; cell < thresholdOf.Length; cell++)
                weights[thresholdOf[cell]] += byLogRate[cell];
            law.AddSlopes(theta, LawValue.Above, logFluxes, weights, gradient);
        }

        if (terms.Cycle is not { } cycle)
            return;
        CycleShape shape = cycle.At(theta);
        Span<Vector<double>> times = days.AsSpan().Vectors();
        Span<Vector<double>> sines = room[..Width].Vectors();
        ReadOnlySpan<Vector<double>> slopes = byLogRate.Vectors();
        Vector<double> bySine = default;
        Vector<double> byTimeAndSine = default;
        for (int i = 0; i < times.Length; i++)
        {
            bySine += slopes[i] * sines[i];
            byTimeAndSine += slopes[i] * sines[i] * times[i];
        }

        double kappa = shape.Concentration;
        double byCosine = Lanes.Dot(byLogRate, room[Width..(2 * Width)]);
        gradient[cycle.Period.Index] += Math.Tau * kappa * Vector.Sum(byTimeAndSine) / shape.PeriodDays;
        gradient[cycle.Phase.Index] += Math.Tau * kappa * Vector.Sum(bySine);
        gradient[cycle.Concentration.Index] += kappa * (byCosine - total * shape.MeanCosine);
    }

    private (double? Threshold, double Days) KeyOf(Session session) =>
        (session.Threshold, terms.Cycle is { } cycle ? session.MiddleMjd - cycle.ReferenceMjd : 0);
}
