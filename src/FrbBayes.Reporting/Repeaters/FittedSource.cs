using FrbBayes.Inference.Fitting;
using FrbBayes.Repeaters;
using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>A repeating source's model at one estimate.</summary>
/// <param name="Model">The model and its data.</param>
/// <param name="Theta">The estimate.</param>
/// <param name="Posterior">What the estimate is the median or the mode of; null for the maximum likelihood.</param>
internal sealed record FittedSource(SourceModel Model, double[] Theta, Posterior? Posterior)
{
    private const int Steps = 2;

    public string Label =>
        Posterior is null ? "maximum likelihood"
        : Model.Terms.Cycle is null ? "posterior median"
        : "posterior mode";

    public SourceState State { get; } = Model.Terms.At(Theta);

    public Look Look => Posterior is null ? Style.Likelihood : Style.Posterior;

    public double Shape => Model.Terms.ShapeAt(Theta);

    /// <summary>
    /// Where each session has its own rate, or some have only a count, the waits are predicted from the counts.
    /// </summary>
    public bool IsGivenCounts => Model.Terms.Shape is null && (Model.CountLaw.HasMultipliers || Model.Data.HasUnlistedBursts);

    /// <summary>Null if the result has no estimate.</summary>
    public static FittedSource? Of(AnalysisResult result) =>
        result switch
        {
            FitResult { Model: SourceModel model, Posterior.Source: { } posterior } => Of(model, posterior),
            FitResult { Model: SourceModel model, Maximum.IsComplete: true } fit => new(model, fit.Maximum.Theta, null),
            CheckResult { Model: SourceModel model } check => Of(model, check.Source),
            _ => null,
        };

    public double RateOf(Session session) => State.RateOf(session);

    /// <summary>How many waits should be seen between each two <paramref name="edges"/>, in days.</summary>
    public double[] ExpectedWaits(double[] edges, double shape)
    {
        var waits = new WeibullWaits(shape);
        var expected = new double[edges.Length - 1];
        bool isGivenCounts = IsGivenCounts;
        foreach (Session[] group in Model.SessionGroups)
        {
            double multiplier = MeanMultiplierOf(group);
            foreach (Session session in group)
            {
                double perDay = multiplier * RateOf(session);
                double liveDays = session.LiveDays;
                int listed = session.UnlistedBursts > 0 ? 0 : session.Bursts.Count;
                for (int bin = 0; bin < expected.Length && edges[bin] < session.Days; bin++)
                {
                    // Merging removes the waits within the dead time, and leaves the others as they were.
                    double dead = session.DeadDays;
                    double shortest = Math.Max(edges[bin], dead);
                    double longest = Math.Min(edges[bin + 1], session.Days);
                    expected[bin] +=
                        longest <= shortest ? 0
                        : isGivenCounts ? AmongUniform(shortest - dead, longest - dead, listed, liveDays)
                        : Between(shortest, longest, waits, perDay, session.Days);
                }
            }
        }

        return expected;
    }

    // The medians of a period and of a phase may belong to different aliases.
    private static FittedSource Of(SourceModel model, Posterior posterior) =>
        model.Terms.Cycle is not null && posterior.Peaks is [var heaviest, ..]
            ? new(model, heaviest, posterior)
            : new(model, posterior.Centre(), posterior);

    private double MeanMultiplierOf(Session[] group) =>
        Model.Terms is { Shape: not null, CountLaw.HasMultipliers: true }
            ? new ClusteredMultiplier(Model.Terms, group).Draw(Theta, new RandomStream(seed: 0)).Mean
            : 1;

    // Whatever its rate, a Poisson session's n bursts are uniform. Each of their n − 1 waits exceeds δ with chance (1 − δ/Δ)ⁿ.
    private static double AmongUniform(double shortest, double longest, int bursts, double days)
    {
        double Longer(double wait) => Math.Pow(Math.Max(1 - wait / days, 0), bursts);
        return bursts < 2 ? 0 : (bursts - 1) * (Longer(shortest) - Longer(longest));
    }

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
