using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Repeaters.Findings;
using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;

namespace FrbBayes.Repeaters;

/// <summary>The model of one repeating source, on its sessions.</summary>
internal sealed class SourceModel(SourceTerms terms, RepeatingSource data) : IModel
{
    public SourceTerms Terms => terms;

    public RepeatingSource Data => data;

    Observations IModel.Data => data;

    public ModelParameters Parameters => terms.Parameters;

    public CountLaw CountLaw => terms.CountLaw;

    public IFindings Findings { get; } = new SourceFindings(terms, data);

    public Problem Problem =>
        field ??= new Problem(Parameters, Parameters.Priors, new SourceLikelihood(terms, data.Sessions))
        {
            Start = Start(),
            Vanishing = data.TimedBursts == 0 && Parameters.IsFree(Parameters.Rate) ? Parameters.Rate : null,
        };

    public IReadOnlyList<Group> Groups =>
        field ??= [
            .. SessionGroups.Select(
                (group, g) => new Group(g, group[0].GroupName, IsTimed: true, group.Sum(session => session.Bursts.Count))
            ),
        ];

    /// <summary>The sessions of each of <see cref="Groups"/>.</summary>
    public Session[][] SessionGroups =>
        field ??= [
            .. data
                .Sessions.GroupBy(session => session.GroupName, StringComparer.OrdinalIgnoreCase)
                .Select(group => group.ToArray()),
        ];

    public static SourceModel Of(RepeatingSource data, ModelChoice choice, AnalysisSettings settings)
    {
        var problems = new Problems();
        SourceTerms? terms = problems.Attempt(() => new SourceTerms(data, choice, settings.Pivot));
        if (settings.SimulatedFluxError > 0)
            problems.Add("--flux-error is for surveys of the sky. Leave it out for a repeating source.");
        if (settings.BootstrapDraws > 0)
        {
            problems.Add(
                "--bootstrap is the sky survey's bootstrap of Lawrence et al. (2017). Leave it out, and quote profile intervals."
            );
        }

        if (!data.HasThresholds && (settings.Pivot != 1 || settings.RatesAt.Count > 0))
        {
            problems.Add(
                "--pivot and --rate-at need sessions with thresholds. Add a column sensitivity_jyms, or leave them out."
            );
        }

        if (terms?.Shape is not null && data.Sessions.FirstOrDefault(session => session.WaitsInDays.Contains(0)) is { } tied)
        {
            problems.Add(
                $"The session {tied.Name.Quoted()} has two bursts at one instant, which have no Weibull density. Join them with "
                    + "--merge-s 0.1, or give the times more digits."
            );
        }

        problems.ThrowIfAny();
        return new SourceModel(terms!, data);
    }

    public ILogDensity LikelihoodOf(Group group) => new SourceLikelihood(terms, SessionGroups[group.Index]);

    public IModel Without(Group group) =>
        On(data.With([.. SessionGroups.Where((_, g) => g != group.Index).SelectMany(sessions => sessions)]));

    public IModel On(Observations simulated) => new SourceModel(terms, (RepeatingSource)simulated);

    public double LogRateAbove(ReadOnlySpan<double> theta, double flux) =>
        theta[0] - terms.IndexAt(theta) * Math.Log(flux / terms.Pivot);

    public T[] Predict<T>(IReadOnlyList<Group> groups, Draws draws, Func<int, CountForecast, T> summarise) =>
        Predict([.. groups.Select(group => SessionGroups[group.Index])], draws, _ => null, summarise);

    public IPlan Plan(Observations planned)
    {
        if (planned is not RepeatingSource plan || (plan.HasThresholds && plan.Unit != data.Unit && data.HasThresholds))
        {
            throw new InputException(
                $"A plan for a repeating source must be of sessions, with any thresholds in {data.UnitLabel}."
            );
        }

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

        return new PlannedSessions(this, plan.Sessions);
    }

    public ISimulator Simulator(AnalysisSettings settings) => new SourceSimulator(terms, data);

    // θ with the fixed values, and a rate that roughly fits.
    private double[] Start()
    {
        double[] theta = Parameters.Start();
        if (Parameters.IsFree(Parameters.Rate) && data.Sessions.Count > 0)
        {
            theta[0] += Math.Log(
                (data.TimedBursts + 0.5) / data.Sessions.Sum(session => session.Days * terms.RateOf(session, theta))
            );
        }

        return theta;
    }

    private T[] Predict<T>(
        Session[][] sets,
        Draws draws,
        Func<int, GroupHistory[]?> historyOf,
        Func<int, CountForecast, T> summarise
    )
    {
        double[][] thetas = draws.Thetas;
        WeibullWaits[]? waits = terms.Shape is null
            ? null
            : Array.ConvertAll(thetas, theta => new WeibullWaits(terms.ShapeAt(theta)));
        double[] Expected(Session session) => Array.ConvertAll(thetas, theta => session.Days * terms.RateOf(session, theta));
        return Workers.Map(sets.Length, draws.Threads, set =>
        {
            if (waits is not null)
            {
                return summarise(
                    set,
                    new WeibullForecast(waits, Array.ConvertAll(sets[set], Expected), RandomStream.Derive(draws.Seed, set))
                );
            }

            double[] expected = sets[set].Select(Expected).Aggregate((sum, next) => [.. sum.Zip(next, (x, y) => x + y)]);
            return summarise(set, new CountLawForecast(CountLaw, thetas, expected, historyOf(set)));
        });
    }

    private sealed class PlannedSessions(SourceModel model, IReadOnlyList<Session> sessions) : IPlan
    {
        public IReadOnlyList<PlannedRow> Rows { get; } =
        [
            .. sessions.Select(session => new PlannedRow(session.Name, 24 * session.Days)
            {
                GainsBySplitting = model.Terms.Shape is not null || (model.CountLaw.HasMultipliers && session.Group is null),
            }),
        ];

        public T[] Predict<T>(Draws draws, Func<int, CountForecast, T> summarise) =>
            model.Predict([.. sessions.Chunk(1)], draws, row => model.HistoryOf(sessions[row].Group, draws), summarise);
    }
}
