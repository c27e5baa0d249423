using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Repeaters.Cycles;
using FrbBayes.Repeaters.Findings;
using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;

namespace FrbBayes.Repeaters;

/// <summary>The model of one repeating source, on its sessions.</summary>
internal sealed class SourceModel(SourceTerms terms, RepeatingSource data) : IModel
{
    private const int ManySessions = 2000;

    public SourceTerms Terms => terms;

    public RepeatingSource Data => data;

    Observations IModel.Data => data;

    public ModelParameters Parameters => terms.Parameters;

    public CountLaw CountLaw => terms.CountLaw;

    // Under both shape and scatter, every session with a burst takes a quadrature.
    public double ShareOfDefaultDraws =>
        terms is { Shape: not null, CountLaw.HasMultipliers: true } && data.Sessions.Count > ManySessions ? 0.25 : 1;

    public IFindings Findings { get; } = new SourceFindings(terms, data);

    public Problem Problem => field ??= terms.Cycle is { } cycle ? Scanned(cycle) : Unscanned;

    /// <summary>Null without a cycle, or without a burst to show one.</summary>
    public PeriodScan? Scan =>
        field ??= terms.Cycle is null || data.TimedBursts == 0 ? null : new(terms, data.Sessions, Unscanned);

    public IReadOnlyList<Group> Groups =>
        field ??= [.. SessionGroups.Select(GroupOf)];

    /// <summary>The sessions of each of <see cref="Groups"/>.</summary>
    public Session[][] SessionGroups => field ??= data.Sessions.InGroups();

    private Problem Unscanned =>
        field ??= new Problem(Parameters, Parameters.Priors, new SourceLikelihood(terms, data.Sessions))
        {
            Start = Start(),
            Vanishing = data.TimedBursts == 0 && Parameters.IsFree(Parameters.Rate) ? Parameters.Rate : null,
        };

    public static SourceModel Of(RepeatingSource data, ModelChoice choice, AnalysisSettings settings)
    {
        var problems = new Problems();
        SourceTerms? terms = problems.Attempt(() => new SourceTerms(data, choice, settings.Pivot));
        if (settings.SimulatedFluxError > 0)
            problems.Check(data.RequireRoomForErrors);
        if (terms?.Cycle is not null)
            problems.Check(() => PeriodScan.Validate(terms));
        if (terms?.Shape is not null)
            problems.Check(() => SessionRules.RequireListed(data.Sessions, "shape", "time", "use --overdispersion in its place"));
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
        new SourceModel(terms, data.With([.. SessionGroups.Where((_, g) => g != group.Index).SelectMany(sessions => sessions)]));

    // Simulated bursts are merged as the data's were.
    public IModel On(Observations simulated)
    {
        var source = (RepeatingSource)simulated;
        return new SourceModel(terms, data.MergedWithinSeconds > 0 ? source.Merge(data.MergedWithinSeconds) : source);
    }

    public double LogRateAbove(ReadOnlySpan<double> theta, double flux) => terms.LogRateAbove(theta, flux);

    public T[] Predict<T>(IReadOnlyList<Group> groups, Draws draws, Func<int, CountForecast, T> summarise)
    {
        var forecasts = new SourceForecasts(terms, draws);
        Session[][] sessions = SessionGroups;
        return Workers.Map(groups.Count, draws.Threads, i =>
            summarise(i, forecasts.Of(i, Array.ConvertAll(sessions[groups[i].Index], forecasts.Expected), history: null))
        );
    }

    public Func<double[], RandomStream, DrawnMultiplier>? MultiplierOf(Group group) =>
        terms.Shape is null ? null : new ClusteredMultiplier(terms, SessionGroups[group.Index]).Draw;

    public IPlan Plan(Observations planned) => new PlannedSessions(this, terms, planned);

    public ISimulator Simulator(AnalysisSettings settings) => new SourceSimulator(terms, data, settings.SimulatedFluxError);

    private static Group GroupOf(Session[] sessions, int index) =>
        new(index, sessions[0].GroupName, IsTimed: true, sessions.Sum(session => session.BurstCount));

    private Problem Scanned(Cycle cycle)
    {
        double[][] starts = Scan?.Starts() ?? [];
        return new Problem(Parameters, Parameters.Priors, Unscanned.LogLikelihood)
        {
            Start = starts.FirstOrDefault() ?? Unscanned.Start,
            Starts = starts,
            StartsAreComplete = true,
            Preference = theta => theta[cycle.Period.Index],
            Vanishing = Unscanned.Vanishing,
        };
    }

    // θ with the fixed values, and a rate that roughly fits.
    private double[] Start()
    {
        double[] theta = Parameters.Start();
        if (Parameters.IsFree(Parameters.Rate) && data.Sessions.Count > 0)
        {
            SourceState state = terms.At(theta);
            double expected = data.Sessions.Sum(session => session.Days * state.SteadyRateOf(session));
            theta[0] += Math.Log((data.TimedBursts + 0.5) / expected);
        }

        return theta;
    }
}
