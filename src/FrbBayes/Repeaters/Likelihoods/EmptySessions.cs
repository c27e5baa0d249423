using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>Σ ln Q(a, X) over the sessions without bursts, with a = 1/k and X = (cΔ)^k.</summary>
internal sealed class EmptySessions
{
    private readonly double[] logDays;
    private readonly double[] logThresholds;
    private readonly double[] counts;

    public EmptySessions(IEnumerable<Stretch> sessions)
    {
        KeyValuePair<Stretch, int>[] alike = [.. sessions.CountBy(session => session)];
        Stretch filler = alike.FirstOrDefault().Key;
        logDays = Lanes.Padded(alike.Select(pair => pair.Key.LogDays), filler.LogDays);
        logThresholds = Lanes.Padded(alike.Select(pair => pair.Key.LogThreshold), filler.LogThreshold);
        counts = Lanes.Padded(alike.Select(pair => (double)pair.Value));
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WeibullTerm LogChance(double logScale, double b, double k)
    {
        if (counts.Length == 0)
            return default;
        var gamma = new IncompleteGamma(1 / k, stackalloc double[IncompleteGamma.Room]);
        Span<Vector<double>> ys = logDays.AsSpan().Vectors();
        Span<Vector<double>> xs = logThresholds.AsSpan().Vectors();
        Span<Vector<double>> weights = counts.AsSpan().Vectors();
        Vector<double> value = default;
        Vector<double> byLogX = default;
        Vector<double> byIndex = default;
        Vector<double> byShape = default;
        for (int i = 0; i < ys.Length; i++)
        {
            Vector<double> logScaled = new Vector<double>(logScale) + ys[i] - b * xs[i];
            LogQ q = gamma.At(k * logScaled);
            value += weights[i] * q.Value;
            byLogX += weights[i] * q.ByLogX;
            byIndex -= weights[i] * q.ByLogX * xs[i];
            byShape += weights[i] * (q.ByLogX * logScaled - q.ByA / (k * k));
        }

        return new WeibullTerm(Vector.Sum(value), k * Vector.Sum(byLogX), k * Vector.Sum(byIndex), Vector.Sum(byShape));
    }
}
