using FrbBayes.Modelling.CountLaws;
using FrbBayes.Repeaters;
using FrbBayes.Repeaters.Waits;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>A repeating source's model at one estimate.</summary>
/// <param name="Model">The model and its data.</param>
/// <param name="Theta">The estimate.</param>
/// <param name="Label">What kind of estimate it is.</param>
internal sealed record FittedSource(SourceModel Model, double[] Theta, string Label)
{
    private const int Steps = 8;

    public double Shape => Model.Terms.ShapeAt(Theta);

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
        return Enumerable.Range(0, Steps).Sum(i => perDay * (days - Edge(i + 0.5)) * (Survival(Edge(i)) - Survival(Edge(i + 1))));
    }
}
