using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Repeaters.Likelihoods;

namespace FrbBayes.Repeaters.Waits;

/// <summary>A session's expected count at each draw, and its dead time as a share of its length.</summary>
internal sealed record ExpectedSession(double[] Counts, double DeadShare);

/// <summary>Makes the forecasts of a source's counts, over one set of draws.</summary>
internal sealed class SourceForecasts(SourceTerms terms, Draws draws)
{
    private readonly WeibullWaits[]? waits = terms.Shape is null
        ? null
        : Array.ConvertAll(draws.Thetas, theta => new WeibullWaits(terms.ShapeAt(theta)));

    public SourceState[] States { get; } = Array.ConvertAll(draws.Thetas, terms.At);

    /// <summary>For a session that was observed. Poisson events are counted against its live time.</summary>
    public ExpectedSession Expected(Session session)
    {
        double days = waits is null ? session.LiveDays : session.Days;
        return new(Array.ConvertAll(States, state => days * state.RateOf(session)), session.DeadDays / session.Days);
    }

    /// <param name="place">Tells it from the other forecasts, for its random numbers.</param>
    /// <param name="sessions">They share a multiplier.</param>
    /// <param name="history">What is known of that; null for nothing.</param>
    public CountForecast Of(int place, ExpectedSession[] sessions, GroupHistory[]? history)
    {
        if (waits is not null)
            return new WeibullForecast(waits, sessions, RandomStream.Derive(draws.Seed, place), terms.CountLaw, draws.Thetas);
        double[] total = sessions.Select(one => one.Counts).Aggregate((sum, next) => [.. sum.Zip(next, (x, y) => x + y)]);
        return new CountLawForecast(terms.CountLaw, draws.Thetas, total, history);
    }
}
