using FrbBayes.Inference.Priors;

namespace FrbBayes.Inference.Fitting;

/// <summary>All that the engine knows of a model and its data: parameters, their priors and a log-likelihood.</summary>
public sealed class Problem
{
    private static readonly double[] StartQuantiles = [0.5, 0.25, 0.75, 0.1, 0.9, 0.02, 0.98];

    private readonly Lazy<ILogDensity> logLikelihood;

    /// <summary>Joins the three.</summary>
    /// <param name="parameters">In the order of θ.</param>
    /// <param name="priors">One for each, of its value in its own units.</param>
    /// <param name="logLikelihood">A function of the working values θ.</param>
    public Problem(IReadOnlyList<Parameter> parameters, IReadOnlyList<Prior> priors, ILogDensity logLikelihood)
        : this(parameters, priors, logLikelihood.Dimension, _ => logLikelihood) { }

    /// <summary>The same for a log-likelihood without a gradient. Several threads call it at once.</summary>
    public Problem(IReadOnlyList<Parameter> parameters, IReadOnlyList<Prior> priors, Func<double[], double> logLikelihood)
        : this(parameters, priors, parameters.Count, problem => new DifferencedDensity(logLikelihood, problem)) { }

    private Problem(
        IReadOnlyList<Parameter> parameters,
        IReadOnlyList<Prior> priors,
        int dimension,
        Func<Problem, ILogDensity> make
    )
    {
        if (priors.Count != parameters.Count || dimension != parameters.Count)
            throw new ArgumentException("Give one prior, and one coordinate of the likelihood, for each parameter.");
        if (parameters.DistinctBy(parameter => parameter.Name).Count() < parameters.Count)
            throw new ArgumentException("Give each parameter a name of its own.");
        if (parameters.FirstOrDefault(p => p.IsCircular && (p.IsLogarithmic || !p.Domain.IsFinite)) is { } open)
            throw new ArgumentException($"'{open.Name}' is circular: give it a domain of one turn, and no logarithm.");

        Parameters = [.. parameters.Select((parameter, index) => Complete(parameter, index, priors[index]))];
        Priors = priors;
        logLikelihood = new(() => make(this));
        Free = [.. Parameters.Where(IsFree)];
        Start = [.. Parameters.Select(p => IsFree(p) ? p.Starts[0] : p.Working(PriorOf(p).Support.Low))];
    }

    /// <summary>In the order of θ, with their places, limits and starts filled in.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>One for each of <see cref="Parameters"/>.</summary>
    public IReadOnlyList<Prior> Priors { get; }

    /// <summary>A function of θ.</summary>
    public ILogDensity LogLikelihood => logLikelihood.Value;

    /// <summary>The parameters that no prior fixes.</summary>
    public IReadOnlyList<Parameter> Free { get; }

    /// <summary>The θ that searches try first. By default each parameter's first start, or its fixed value.</summary>
    public IReadOnlyList<double> Start { get; init; }

    /// <summary>Further values of θ to climb from, where the model knows better than a search where its peaks may be.</summary>
    public IReadOnlyList<double[]> Starts { get; init; } = [];

    /// <summary>
    /// Whether the model has scanned its whole prior, so that <see cref="Starts"/> lead to every peak that matters. The engine
    /// then makes no random climbs of its own.
    /// </summary>
    public bool StartsAreComplete { get; init; }

    /// <summary>
    /// Of peaks of the likelihood that are equally high, such as aliases, the θ where this is greatest is reported.
    /// </summary>
    public Func<double[], double>? Preference { get; init; }

    /// <summary>A logarithmic parameter whose likelihood is known to be highest at zero: a rate, with nothing detected.</summary>
    public Parameter? Vanishing { get; init; }

    /// <summary>
    /// Whether a call of the likelihood takes a good part of a millisecond, or more. Quadrature then soon gives way to sampling,
    /// refits search less, and climbs stop a little sooner.
    /// </summary>
    public bool IsCostly { get; init; }

    /// <summary>Whether every prior integrates to one.</summary>
    public bool IsProper => Priors.All(prior => prior.IsProper);

    /// <summary>The parameter of that name.</summary>
    public Parameter this[string name] =>
        Parameters.FirstOrDefault(parameter => parameter.Name == name)
        ?? throw new KeyNotFoundException($"There is no parameter '{name}'.");

    /// <summary>One parameter's prior.</summary>
    public Prior PriorOf(Parameter parameter) => Priors[parameter.Index];

    /// <summary>Whether no prior fixes it.</summary>
    public bool IsFree(Parameter parameter) => !PriorOf(parameter).IsFixed;

    /// <summary>A parameter with its place, and with the limits and starts that it leaves to its prior.</summary>
    public static Parameter Complete(Parameter parameter, int index, Prior prior)
    {
        bool hasLimits = parameter.SearchLimits != Interval.Everything;
        if (parameter.Index == index && hasLimits && parameter.Starts.Count > 0)
            return parameter;

        double[] starts = parameter.Starts.Count > 0 ? [.. parameter.Starts] : StartsFrom(prior, parameter);
        return parameter with
        {
            Index = index,
            Starts = starts,
            SearchLimits = hasLimits ? parameter.SearchLimits : LimitsFrom(prior, parameter, starts),
        };
    }

    /// <summary>Whether a parameter can go right round its circle, with no bound or preference from its prior.</summary>
    internal bool Wraps(Parameter parameter) =>
        parameter.IsCircular
        && PriorOf(parameter) is { PowerLawIndex: 0 } prior
        && prior.Support == Parameters[parameter.Index].Domain;

    /// <summary>The same problem with each circle cut open as far as can be from these weighted values of θ.</summary>
    internal Problem CentredOn(IReadOnlyList<double[]> thetas, IReadOnlyList<double> weights)
    {
        Parameter[] parameters = [.. Parameters];
        Prior[] priors = [.. Priors];
        foreach (Parameter circular in Free.Where(Wraps))
        {
            int k = circular.Index;
            Interval turn = Circle.TurnAbout(circular.Domain, thetas.Select(theta => theta[k]).Zip(weights));
            priors[k] = priors[k].MovedTo(turn);
            double[] starts = [.. circular.Starts.Select(x => Circle.Wrap(x, turn))];
            parameters[k] = circular with { Domain = turn, SearchLimits = turn, Starts = starts };
        }

        double[] Wrapped(IEnumerable<double> theta) =>
            [.. theta.Select((x, k) => Wraps(Parameters[k]) ? Circle.Wrap(x, parameters[k].Domain) : x)];
        return new Problem(parameters, priors, LogLikelihood)
        {
            Start = Wrapped(Start),
            Starts = [.. thetas.Concat(StartsAreComplete ? Starts : []).Select(Wrapped)],
            StartsAreComplete = StartsAreComplete,
            Preference = Preference,
            IsCostly = IsCostly,
            Vanishing = Vanishing,
        };
    }

    /// <summary>The priors times a likelihood, over unconstrained coordinates.</summary>
    internal PosteriorDensity Times(ILogDensity likelihood) =>
        new(likelihood, Priors, [.. Parameters.Select(parameter => parameter.IsLogarithmic)], rescales: true);

    private static double[] StartsFrom(Prior prior, Parameter parameter)
    {
        if (prior.IsFixed)
            return [parameter.Working(prior.Support.Low)];
        if (prior.IsProper)
            return Array.ConvertAll(StartQuantiles, p => parameter.Working(prior.Quantile(p)));
        var map = new Bijection(prior.Support.Map(parameter.Working), scale: 1);
        return Array.ConvertAll(StartQuantiles, p => map.Apply(2 * Math.Log(p / (1 - p))));
    }

    // An open side ends a million times farther out than the starts, or where a logarithm would overflow.
    private static Interval LimitsFrom(Prior prior, Parameter parameter, double[] starts)
    {
        double reach = parameter.IsLogarithmic ? 200 : 1e6 * Math.Max(starts.Max() - starts.Min(), 1);
        Interval bounds = prior.Support.Map(parameter.Working);
        return new Interval(Math.Max(bounds.Low, starts[0] - reach), Math.Min(bounds.High, starts[0] + reach));
    }
}
