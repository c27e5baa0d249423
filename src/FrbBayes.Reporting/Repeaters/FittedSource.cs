using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.CountLaws;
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

    /// <summary>
    /// How many waits should be seen between each two <paramref name="edges"/>, in days. Bursts come at a rate r, and the wait δ
    /// after one is seen if it ends within the session: r (Δ − δ) f(δ), summed over the sessions.
    /// </summary>
    public double[] ExpectedWaits(double[] edges, double shape)
    {
        var waits = new WeibullWaits(shape);
        var expected = new double[edges.Length - 1];
        foreach (Session[] group in Model.SessionGroups)
        {
            var history = new GroupHistory(
                group.Sum(session => session.Bursts.Count),
                group.Sum(session => session.Days * RateOf(session))
            );
            double multiplier = Model.CountLaw.Means(Theta, history).Mean;
            foreach (Session session in group)
            {
                for (int bin = 0; bin < expected.Length && edges[bin] < session.Days; bin++)
                {
                    expected[bin] += Between(
                        edges[bin],
                        Math.Min(edges[bin + 1], session.Days),
                        waits,
                        multiplier * RateOf(session),
                        session.Days
                    );
                }
            }
        }

        return expected;
    }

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
