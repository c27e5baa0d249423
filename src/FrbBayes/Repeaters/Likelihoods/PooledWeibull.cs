using FrbBayes.Modelling.FluxLaws;
using MathNet.Numerics;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// The shortcut for <see cref="WeibullSessions"/> where ln r is linear in ln σ: with no cycle, bend, scatter or dead time. The
/// sums over all sessions can then be pooled.
/// </summary>
internal sealed class PooledWeibull : ITimesPart
{
    private readonly SourceTerms terms;
    private readonly PowerSum stretches;
    private readonly EmptySessions empty;
    private readonly double waits;
    private readonly double sumLogWait;
    private readonly double sumLogThreshold;

    public PooledWeibull(SourceTerms terms, IReadOnlyList<Session> sessions)
    {
        this.terms = terms;
        List<Stretch> quiet = [];
        foreach (Session session in sessions.Where(session => session.Bursts.Count > 0))
        {
            double x = terms.LogThreshold(session);
            double[] between = [.. session.WaitsInDays];
            waits += between.Length;
            sumLogWait += between.Sum(Math.Log);
            sumLogThreshold += between.Length * x;
            foreach (double days in (double[])[session.DaysToFirst, .. between, session.DaysAfterLast])
            {
                if (days > 0)
                    quiet.Add(new Stretch(Math.Log(days), x));
            }
        }

        stretches = new PowerSum([.. quiet]);
        IEnumerable<Session> silent = sessions.Where(session => session.Bursts.Count == 0);
        empty = new EmptySessions(silent.Select(session => new Stretch(Math.Log(session.Days), terms.LogThreshold(session))));
    }

    public static bool Suits(SourceTerms terms, IReadOnlyList<Session> sessions) =>
        terms is { Law: null or PowerFluxShape, Cycle: null, CountLaw.HasMultipliers: false }
        && sessions.All(session => session.DeadDays == 0);

    public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> logRates, Span<double> byLogRate, Span<double> gradient)
    {
        double k = terms.ShapeAt(theta);
        if (!(k > WeibullSessions.SmallestShape))
            return double.NegativeInfinity;
        double b = terms.Law is null ? 0 : theta[terms.Law.Index.Index];
        double logScale = theta[0] + SpecialFunctions.GammaLn(1 + 1 / k);

        // Over the waits: ln k − ln δ + k ln(cδ), less the ln r that the caller has given each burst.
        double sumLogScaled = waits * logScale - b * sumLogThreshold + sumLogWait;
        var densities = new WeibullTerm(
            Value: waits * Math.Log(k) - sumLogWait + k * sumLogScaled - (waits * theta[0] - b * sumLogThreshold),
            ByLogScale: k * waits,
            ByIndex: (1 - k) * sumLogThreshold,
            ByShape: waits / k + sumLogScaled
        );
        WeibullTerm sum = densities + stretches.LogSurvival(logScale, b, k) + empty.LogChance(logScale, b, k);

        gradient[0] += sum.ByLogScale - waits;
        if (terms.Law?.Index is { } index)
            gradient[index.Index] += sum.ByIndex;
        gradient[terms.Shape!.Index] += k * sum.ByShape - sum.ByLogScale * SpecialFunctions.DiGamma(1 + 1 / k) / k;
        return sum.Value;
    }
}

/// <summary>A time without bursts: ln of its length in days, and x = ln(σ / pivot) of its session.</summary>
internal readonly record struct Stretch(double LogDays, double LogThreshold);

/// <summary>A term of ln L, with its slopes in ln c at the pivot, in b and in k, each with the other two held.</summary>
internal readonly record struct WeibullTerm(double Value, double ByLogScale, double ByIndex, double ByShape)
{
    public static WeibullTerm operator +(WeibullTerm f, WeibullTerm g) =>
        new(f.Value + g.Value, f.ByLogScale + g.ByLogScale, f.ByIndex + g.ByIndex, f.ByShape + g.ByShape);
}
