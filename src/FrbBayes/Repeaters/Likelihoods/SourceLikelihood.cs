namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>The likelihood of the bursts' times, given the sessions' rates.</summary>
internal interface ITimesPart
{
    /// <summary>Returns its logarithm without the factor r of each burst, and adds its slopes to the gradient.</summary>
    double Apply(ReadOnlySpan<double> theta, Span<double> gradient);
}

/// <summary>ln L = Σ bursts ln r + Σ fluences ln(b σ^b F^−(b+1)) + the part that the times decide.</summary>
internal sealed class SourceLikelihood : ILogDensity
{
    private readonly SourceTerms terms;
    private readonly ITimesPart times;
    private readonly double bursts;
    private readonly double sumLogThreshold;
    private readonly double measured;
    private readonly double sumLogOverThreshold;
    private readonly double sumLogFlux;

    public SourceLikelihood(SourceTerms terms, IReadOnlyList<Session> sessions)
    {
        this.terms = terms;
        times = terms.Shape is null ? new PoissonTimes(terms, sessions) : new WeibullTimes(terms, sessions);
        foreach (Session session in sessions)
        {
            bursts += session.Bursts.Count;
            sumLogThreshold += session.Bursts.Count * terms.LogThreshold(session);
            foreach (SourceBurst burst in session.Bursts)
            {
                if (burst.Flux is not { } flux || session.Threshold is not { } threshold)
                    continue;

                // A lower limit adds the chance (σ / F)^b of being that bright, in place of the density.
                sumLogOverThreshold += Math.Log((burst.IsLowerLimit ? Math.Max(flux, threshold) : flux) / threshold);
                measured += burst.IsLowerLimit ? 0 : 1;
                sumLogFlux += burst.IsLowerLimit ? 0 : Math.Log(flux);
            }
        }
    }

    public int Dimension => terms.Parameters.Count;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        gradient.Clear();
        double value = bursts * point[0];
        gradient[0] = bursts;
        if (terms.Index is { Index: var index })
        {
            double b = point[index];
            value += measured * Math.Log(b) - b * (sumLogThreshold + sumLogOverThreshold) - sumLogFlux;
            gradient[index] = measured / b - sumLogThreshold - sumLogOverThreshold;
        }

        return value + times.Apply(point, gradient);
    }
}
