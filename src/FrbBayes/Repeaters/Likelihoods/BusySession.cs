using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>A session's hazard H, and its slope in k at a fixed c.</summary>
internal readonly record struct Hazard(double Value, double ByShape);

/// <summary>
/// What a Weibull process needs of a session with bursts. Its hazard is Σ (ct)^k over t₁, the waits and the time after the last
/// burst, less (cd)^k for each event, since no wait can end in the dead time d.
/// </summary>
internal sealed class BusySession
{
    private readonly double logLongest;

    // ln(t / longest), and how often each counts.
    private readonly double[] logShares;
    private readonly double[] counts;

    public BusySession(Session session, int cell)
    {
        Cell = cell;
        double dead = session.DeadDays;
        double[] waits = [.. session.WaitsInDays];
        Waits = waits.Length;
        SumLogWait = waits.Sum(Math.Log);

        List<Node> stretches = [new(session.DaysToFirst, 1), .. waits.Select(wait => new Node(Math.Max(wait, dead), 1))];
        stretches.Add(new Node(Math.Max(session.DaysAfterLast, dead), 1));
        stretches.Add(new Node(dead, -session.Bursts.Count));
        stretches.RemoveAll(stretch => stretch.X == 0);
        logLongest = Math.Log(stretches.Max(stretch => stretch.X));
        logShares = Lanes.Padded(stretches.Select(stretch => Math.Log(stretch.X) - logLongest));
        counts = Lanes.Padded(stretches.Select(stretch => stretch.Weight));
    }

    public int Cell { get; }

    /// <summary>One fewer than its bursts.</summary>
    public int Waits { get; }

    public double SumLogWait { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Hazard HazardAt(double logScale, double k)
    {
        Span<Vector<double>> logs = logShares.AsSpan().Vectors();
        Span<Vector<double>> weights = counts.AsSpan().Vectors();
        Vector<double> sum = default;
        Vector<double> timesLog = default;
        for (int i = 0; i < logs.Length; i++)
        {
            Vector<double> term = weights[i] * Inlined.Exp(Vector.MaxNative(k * logs[i], new(-700.0)));
            sum += term;
            timesLog += term * logs[i];
        }

        // The bound keeps it finite wherever a warm-up step may wander.
        double logScaled = logScale + logLongest;
        double longest = Inlined.Exp(Math.Min(k * logScaled, 300));
        double value = longest * Math.Max(Vector.Sum(sum), 0);
        return new Hazard(value, value * logScaled + longest * Vector.Sum(timesLog));
    }
}
