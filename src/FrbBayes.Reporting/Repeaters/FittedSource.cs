using FrbBayes.Inference.Fitting;
using FrbBayes.Repeaters;
using FrbBayes.Repeaters.Waits;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>A repeating source's model at one estimate.</summary>
/// <param name="Model">The model and its data.</param>
/// <param name="Theta">The estimate.</param>
/// <param name="Posterior">What the estimate is the median of; null for the maximum likelihood.</param>
internal sealed record FittedSource(SourceModel Model, double[] Theta, Posterior? Posterior)
{
    private const int Steps = 2;

    public string Label => Posterior is null ? "maximum likelihood" : "posterior median";

    public Look Look => Posterior is null ? Style.Likelihood : Style.Posterior;

    public double Shape => Model.Terms.ShapeAt(Theta);

    /// <summary>Where each session has its own rate, its waits are predicted from its count.</summary>
    public bool IsGivenCounts => Model.CountLaw.HasMultipliers && Model.Terms.Shape is null;

    /// <summary>Null if the result has no estimate.</summary>
    public static FittedSource? Of(AnalysisResult result) =>
        result switch
        {
            FitResult { Model: SourceModel model, Posterior.Source: { } posterior } => new(model, posterior.Centre(), posterior),
            FitResult { Model: SourceModel model, Maximum.IsComplete: true } fit => new(model, fit.Maximum.Theta, null),
            CheckResult { Model: SourceModel model } check => new(model, check.Source.Centre(), check.Source),
            _ => null,
        };

    public double RateOf(Session session) => Model.Terms.RateOf(session, Theta);

    /// <summary>How many waits should be seen between each two <paramref name="edges"/>, in days.</summary>
    public double[] ExpectedWaits(double[] edges, double shape)
    {
        var waits = new WeibullWaits(shape);
        var expected = new double[edges.Length - 1];
        foreach (Session session in Model.Data.Sessions)
        {
            for (int bin = 0; bin < expected.Length && edges[bin] < session.Days; bin++)
            {
                double longest = Math.Min(edges[bin + 1], session.Days);
                expected[bin] += IsGivenCounts
                    ? AmongUniform(edges[bin], longest, session.Bursts.Count, session.Days)
                    : Between(edges[bin], longest, waits, RateOf(session), session.Days);
            }
        }

        return expected;
    }

    // Whatever its rate, a Poisson session's n bursts are uniform. Each of their n − 1 waits exceeds δ with chance (1 − δ/Δ)ⁿ.
    private static double AmongUniform(double shortest, double longest, int bursts, double days) =>
        bursts < 2 ? 0 : (bursts - 1) * (Math.Pow(1 - shortest / days, bursts) - Math.Pow(1 - longest / days, bursts));

    // Bursts come at a rate r, and the wait δ after one is seen if it ends within the session: r (Δ − δ) f(δ).
    private static double Between(double shortest, double longest, WeibullWaits waits, double perDay, double days)
    {
        double Edge(double step) => shortest * Math.Pow(longest / shortest, step / Steps);
        double Survival(double wait) => Math.Exp(-waits.Hazard(perDay * wait));
        double sum = 0;
        for (int i = 0; i < Steps; i++)
            sum += perDay * (days - Edge(i + 0.5)) * (Survival(Edge(i)) - Survival(Edge(i + 1)));
        return sum;
    }
}
