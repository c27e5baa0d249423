using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// ln of a session's hazard H, and its slope in k at a fixed c. H itself can overflow where a small multiplier makes up for it.
/// </summary>
internal readonly record struct LogHazard(double Value, double ByShape);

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
    public LogHazard HazardAt(double logScale, double k)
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

        double logScaled = logScale + logLongest;
        double total = Vector.Sum(sum);
        return total > 0
            ? new LogHazard(k * logScaled + Math.Log(total), logScaled + Vector.Sum(timesLog) / total)
            : new LogHazard(double.MinValue, 0);
    }
}
