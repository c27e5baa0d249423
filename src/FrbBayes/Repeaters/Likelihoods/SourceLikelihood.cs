using System.Buffers;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>The likelihood of the bursts' times, given the sessions' rates.</summary>
internal interface ITimesPart
{
    /// <summary>
    /// Returns its logarithm without the factor r of each burst. It adds its slopes in the cells' ln r to
    /// <paramref name="byLogRate"/>, and any others to the gradient.
    /// </summary>
    double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> logRates, Span<double> byLogRate, Span<double> gradient);
}

/// <summary>ln L = Σ bursts ln r + the part that the times decide + the part that the fluences decide.</summary>
internal sealed class SourceLikelihood : ILogDensity
{
    private readonly SourceTerms terms;
    private readonly SessionRates rates;
    private readonly ITimesPart times;
    private readonly Fluences? fluences;

    // In each cell.
    private readonly double[] bursts;

    public SourceLikelihood(SourceTerms terms, IReadOnlyList<Session> sessions)
    {
        this.terms = terms;
        rates = new SessionRates(terms, sessions);
        times =
            terms.Shape is null ? new PoissonTimes(terms.CountLaw, rates, sessions)
            : PooledWeibull.Suits(terms, sessions) ? new PooledWeibull(terms, sessions)
            : new WeibullSessions(terms, rates, sessions);
        fluences = terms.Law is null ? null : new Fluences(terms.Law, sessions);
        bursts = new double[rates.Width];
        foreach (Session session in sessions)
            bursts[rates.CellOf(session)] += session.BurstCount;
    }

    public int Dimension => terms.Parameters.Count;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(2 * rates.Width + rates.Room);
        Span<double> logRates = scratch.AsSpan(0, rates.Width);
        Span<double> byLogRate = scratch.AsSpan(rates.Width, rates.Width);
        Span<double> room = scratch.AsSpan(2 * rates.Width, rates.Room);
        gradient.Clear();

        rates.Fill(point, logRates, room);
        bursts.CopyTo(byLogRate);
        double value = Lanes.Dot(bursts, logRates) + times.Apply(point, logRates, byLogRate, gradient);
        rates.AddSlopes(point, byLogRate, room, gradient);

        ArrayPool<double>.Shared.Return(scratch);
        return value + (fluences?.Apply(point, gradient) ?? 0);
    }
}
