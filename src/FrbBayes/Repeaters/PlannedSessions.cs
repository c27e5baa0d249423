using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Repeaters.Cycles;
using FrbBayes.Repeaters.Findings;
using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;

namespace FrbBayes.Repeaters;

/// <summary>Sessions that are yet to be observed.</summary>
internal sealed class PlannedSessions : IPlan
{
    private const int WindowsShown = 3;
    private const int MostSentences = 5;

    // Multiples of this, modulo 1, spread evenly however many of them are taken.
    private const double GoldenShare = 0.6180339887498949;

    private readonly IModel model;
    private readonly SourceTerms terms;
    private readonly IReadOnlyList<Session> sessions;

    public PlannedSessions(IModel model, SourceTerms terms, Observations planned)
    {
        this.model = model;
        this.terms = terms;
        sessions = Checked(planned, (RepeatingSource)model.Data).Sessions;

        // Under a cycle, the parts of a split session would differ in their phases.
        bool GainsBySplitting(Session session) =>
            terms.Cycle is null && (terms.CountLaw.HasMultipliers ? session.Group is null : terms.Shape is not null);
        Rows = [.. sessions.Select(one => new PlannedRow(one.Name, 24 * one.Days) { GainsBySplitting = GainsBySplitting(one) })];
    }

    public IReadOnlyList<PlannedRow> Rows { get; }

    public T[] Predict<T>(Draws draws, Func<int, CountForecast, T> summarise)
    {
        var forecasts = new SourceForecasts(terms, draws);
        return Workers.Map(sessions.Count, draws.Threads, row =>
        {
            Session session = sessions[row];
            double RateAt(SourceState state, int draw) =>
                state.Cycle is null || StartOf(session) is not null
                    ? state.RateOf(session)
                    : state.SteadyRateOf(session) * state.Cycle.MultiplierAt(draw * GoldenShare);
            double[] expected = [.. forecasts.States.Select((state, draw) => session.Days * RateAt(state, draw))];
            GroupHistory[]? history = terms.Shape is null ? model.HistoryOf(session.Group, draws) : null;
            return summarise(row, forecasts.Of(row, [new ExpectedSession(expected, DeadShare: 0)], history));
        });
    }

    public IReadOnlyList<DerivedResult> Derive(Draws draws, double level)
    {
        if (terms.Cycle is not { } cycle)
            return [];
        var cycles = new CycleDraws(cycle, draws.Thetas, level);
        double after = sessions.Select(StartOf).Min() ?? cycle.LastMjd;
        DerivedResult Activity(Session session, int row)
        {
            double? start = StartOf(session);
            var activity = new SessionActivity { StartMjd = start, PActive = cycles.ChanceActive(start + session.Days / 2) };
            string sentence = start is null
                ? $"{session.Name} has no start, so its forecast is for a date taken at random. Give --start-mjd, or that column."
                : $"{session.Name} has a chance of {CycleResults.Chance(activity.PActive)} to fall in an active window. Its hours "
                    + "and waits are of observing at that point of the cycle, not of waiting for a window.";
            return new DerivedResult(activity) { Row = row, Sentences = row < MostSentences ? [sentence] : [] };
        }

        return
        [
            .. sessions.Select(Activity),
            CycleResults.Show(cycles.WindowsFrom(after, WindowsShown), after, level),
            CycleResults.Show(cycles.Summary(), cycle.CampaignDays, level),
        ];
    }

    public IEnumerable<Warning> Doubts(double[] theta)
    {
        if (terms.Cycle?.At(theta) is { } cycle)
            return CycleResults.OfLongSessions(sessions, cycle.ActiveShare() * cycle.PeriodDays, "planned session");
        return sessions.Any(session => session.StartMjd > 0)
            ? [new("unused-option", "A planned session's start matters only under an activity cycle: see --prior periodic.")]
            : [];
    }

    private static double? StartOf(Session session) => session.StartMjd > 0 ? session.StartMjd : null;

    private RepeatingSource Checked(Observations planned, RepeatingSource data)
    {
        if (planned is not RepeatingSource plan || (plan.HasThresholds && plan.Unit != data.Unit && data.HasThresholds))
            throw new InputException($"A plan for a repeating source must be of sessions, with any thresholds in {data.UnitLabel}.");
        if (plan.HasThresholds != data.HasThresholds)
        {
            throw new InputException(
                data.HasThresholds
                    ? "The rate depends on the threshold, so a planned session needs one. Add a column or an option such as "
                        + "--sensitivity-jyms."
                    : "The data's sessions have no thresholds, so the rate cannot be carried to a planned one. Leave it out of "
                        + "the plan."
            );
        }

        if (terms.Cycle is not null)
            plan.StartProblems?.ThrowIfAny();

        bool IsKnown(Session session) => model.Groups.Any(old => old.Name.Equals(session.Group, StringComparison.OrdinalIgnoreCase));
        if (terms is { Shape: not null, CountLaw.HasMultipliers: true } && plan.Sessions.FirstOrDefault(IsKnown) is { } joining)
        {
            throw new InputException(
                $"With both shape and scatter, a planned session cannot join one of the data's groups, as {joining.Name.Quoted()} "
                    + "does. Leave its group out, or leave shape out."
            );
        }

        return plan;
    }
}
