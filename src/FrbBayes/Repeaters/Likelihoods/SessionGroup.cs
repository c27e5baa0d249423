using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>A term of ln L, with its slopes in k at a fixed c, and in the scatter.</summary>
internal readonly record struct GroupTerm(double Value, double ByShape, double ByScatter)
{
    public static GroupTerm operator +(GroupTerm f, GroupTerm g) =>
        new(f.Value + g.Value, f.ByShape + g.ByShape, f.ByScatter + g.ByScatter);

    public static GroupTerm operator *(double weight, GroupTerm f) => new(weight * f.Value, weight * f.ByShape, weight * f.ByScatter);
}

/// <summary>A session without bursts: its cell, and ln of its length in days.</summary>
internal readonly record struct EmptySession(int Cell, double LogDays)
{
    public static EmptySession Of(Session session, SessionRates rates) => new(rates.CellOf(session), Math.Log(session.Days));
}

/// <summary>What all the sessions share at one θ. The scatter is null if they have no multipliers.</summary>
internal readonly ref struct WeibullLaw(double shape, double? scatter, Span<double> room)
{
    public double Shape { get; } = shape;

    /// <summary>ln(c / r).</summary>
    public double LogGamma { get; } = SpecialFunctions.GammaLn(1 + 1 / shape);

    public IncompleteGamma Q { get; } = new(1 / shape, room);

    public GammaScatter? Scatter { get; } = scatter is { } value ? new GammaScatter(value) : null;
}

/// <summary>Weibull sessions that share a multiplier. Without scatter, each is a group of its own.</summary>
internal sealed class SessionGroup(Session[] sessions, SessionRates rates)
{
    /// <summary>The doubles that <see cref="Term"/> needs for each of its sessions.</summary>
    public static readonly int RoomPerSession = 4 + Vector<double>.Count;

    public BusySession[] Busy { get; } =
    [.. sessions.Where(session => session.Bursts.Count > 0).Select(session => new BusySession(session, rates.CellOf(session)))];

    public EmptySession[] Empty { get; } =
    [.. sessions.Where(session => session.Bursts.Count == 0).Select(session => EmptySession.Of(session, rates))];

    /// <summary>ln of the group's likelihood, without the factor r of each session's first burst.</summary>
    /// <param name="law">The shape and the scatter.</param>
    /// <param name="logRates">Of the cells.</param>
    /// <param name="byLogScale">Takes the slopes in the cells' ln c.</param>
    /// <param name="room">To work in.</param>
    /// <param name="nodes">If given, takes the multiplier's distribution as <see cref="MultiplierAverage"/> records it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GroupTerm Term(
        in WeibullLaw law,
        ReadOnlySpan<double> logRates,
        Span<double> byLogScale,
        Span<double> room,
        List<Node>? nodes = null
    )
    {
        double k = law.Shape;
        Span<double> logHazards = room[..Busy.Length];
        Span<double> logHazardsByShape = room.Slice(Busy.Length, Busy.Length);
        room = room[(2 * Busy.Length)..];
        double value = 0;
        double byShape = 0;
        double waits = 0;
        double logHazard = double.MinValue;
        for (int i = 0; i < Busy.Length; i++)
        {
            // Over the waits: ln k − ln δ + k ln(cδ).
            BusySession session = Busy[i];
            double logScale = logRates[session.Cell] + law.LogGamma;
            double sumLogScaled = session.Waits * logScale + session.SumLogWait;
            value += k * sumLogScaled - session.SumLogWait;
            byShape += sumLogScaled;
            waits += session.Waits;

            (logHazards[i], logHazardsByShape[i]) = session.HazardAt(logScale, k);
            logHazard = i == 0 ? logHazards[0] : LogOfSum(logHazard, logHazards[i]);
        }

        var term = new GroupTerm(value + waits * Math.Log(k), byShape + waits / k, 0);
        double meanHazard;
        if (law.Scatter is null)
        {
            // The bound keeps it finite wherever a warm-up step may wander.
            meanHazard = Math.Exp(Math.Min(logHazard, 300));
            term += new GroupTerm(-meanHazard, 0, 0);
        }
        else
        {
            Span<double> logLengths = room[..Empty.Length];
            Span<double> byLogLength = room.Slice(Empty.Length, Empty.Length);
            for (int i = 0; i < Empty.Length; i++)
                logLengths[i] = logRates[Empty[i].Cell] + law.LogGamma + Empty[i].LogDays;
            var average = new MultiplierAverage(law, Busy.Length, waits, logHazard, logLengths);
            term += average.Integrate(byLogLength, room[(2 * Empty.Length)..], out meanHazard, nodes);
            for (int i = 0; i < Empty.Length; i++)
                byLogScale[Empty[i].Cell] += byLogLength[i];
        }

        for (int i = 0; i < Busy.Length; i++)
        {
            double own = Busy.Length == 1 ? meanHazard : meanHazard * Math.Exp(logHazards[i] - logHazard);
            byLogScale[Busy[i].Cell] += k * (Busy[i].Waits - own);
            term += new GroupTerm(0, -own * logHazardsByShape[i], 0);
        }

        return term;
    }

    private static double LogOfSum(double x, double y) => Math.Max(x, y) + Math.Log(1 + Math.Exp(-Math.Abs(x - y)));
}
