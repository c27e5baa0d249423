using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// A repeating source's parameters: a rate, and whichever of a flux law, a cycle, clustering and scatter apply.
/// </summary>
internal sealed class SourceTerms
{
    public const string RateName = "rate";
    public const string ShapeName = "shape";

    public SourceTerms(RepeatingSource data, ModelChoice choice, double pivot)
    {
        Pivot = pivot;
        var list = new ParameterList(choice);
        string above = data.HasThresholds ? $" above {pivot.Plain()} {data.UnitLabel}" : "";
        bool hasCycle = Cycle.Names.Any(choice.Priors.ContainsKey);
        Parameter rate = list.Add(
            new Parameter(RateName, $"bursts per day on source{above}{(hasCycle ? ", averaged over a cycle" : "")}")
            {
                Unit = "/day",
                Domain = Interval.Positive,
                IsLogarithmic = true,
                SearchLimits = new(-200, 200),
                Starts = [0],
            }
        );
        if (data.HasThresholds)
        {
            Parameter index = list.Add(FluxIndex.Declare(FluxIndex.Name, $"index: the rate falls as {data.Quantity}^−b"));
            Law = FluxShape.Of(list, index, data.Quantity, data.UnitLabel, () => data.SeenLogFluxes);
        }

        if (hasCycle)
            Cycle = new Cycle(list, data.Sessions);
        int rateParameters = list.All.Count;
        if (choice.Priors.ContainsKey(ShapeName))
        {
            Shape = list.Add(
                new Parameter(ShapeName, "Weibull shape of the waits: 1 is Poisson, and less is clustered")
                {
                    Domain = Interval.Positive,
                    IsLogarithmic = true,
                    SearchLimits = new(Math.Log(0.01), Math.Log(100)),
                    Starts = [Math.Log(0.6)],
                    NullValue = 1,
                }
            );
        }

        CountLaw = CountLaw.Of(list);
        List<(Parameter, string)> quoted = [];
        if (Law is not null)
            quoted.Add((Law.Index, "the index b"));
        if (Shape is not null)
            quoted.Add((Shape, "the Weibull shape"));
        Parameters = new ModelParameters(list, rate, hasRate: true, Refusals(list))
        {
            Quoted = quoted,
            Headline = Shape,
            Unevenness = [.. list.All.Skip(rateParameters)],
            Conjecture = Cycle is null ? null : new Conjecture("cycle", Cycle.Parameters),
        };
        (Law as UserFluxShape)?.RequireFalling(Parameters.Start(), Math.Log(data.LowestThreshold));
    }

    public static IReadOnlyList<string> Names { get; } =
    [RateName, FluxIndex.Name, .. BrokenFluxShape.Names, .. Cycle.Names, ShapeName, NegativeBinomialCounts.Name];

    public double Pivot { get; }

    public ModelParameters Parameters { get; }

    /// <summary>Null where the sessions have no thresholds.</summary>
    public FluxShape? Law { get; }

    /// <summary>Null for a steady source.</summary>
    public Cycle? Cycle { get; }

    /// <summary>Null for a Poisson process.</summary>
    public Parameter? Shape { get; }

    public CountLaw CountLaw { get; }

    public double ShapeAt(ReadOnlySpan<double> theta) => Shape is null ? 1 : Math.Exp(theta[Shape.Index]);

    /// <summary>x = ln(σ / pivot), or zero without a threshold.</summary>
    public double LogThreshold(Session session) => session.Threshold is { } threshold ? Math.Log(threshold / Pivot) : 0;

    /// <summary>ln(rate f(F) / f(pivot)): the bursts per day above a brightness, averaged over any cycle.</summary>
    public double LogRateAbove(ReadOnlySpan<double> theta, double? flux) =>
        Law is null || flux is null
            ? theta[0]
            : theta[0] + Law.LogAbove(theta, Math.Log(flux.Value)) - Law.LogAbove(theta, Math.Log(Pivot));

    /// <summary>The source at one θ.</summary>
    public SourceState At(double[] theta) => new(this, theta);

    private Problems Refusals(ParameterList list)
    {
        var problems = new Problems();
        string[] own = [.. list.Choice.Terms.OfType<IFluxLaw>().SelectMany(law => law.Parameters, (_, p) => p.Name)];
        const string NoThresholds = "these sessions have no thresholds. Add a column sensitivity_jyms, or leave";
        foreach (string name in list.Choice.Insisted.Where(name => !list.Has(name) && !own.Contains(name)))
        {
            problems.Add(
                Names.Contains(name)
                    ? $"{name} describes how the rate falls with threshold, and {NoThresholds} {name} out."
                    : $"A repeating source has no parameter {name.Quoted()}.{Spelling.Suggest(name, Names)} Leave it out: its "
                        + $"parameters are {Prose.List(Names, Names.Count)}."
            );
        }

        if (Law is null && list.Choice.SwitchedOn<IFluxLaw>().Length > 0)
            problems.Add($"A flux law describes how the rate falls with threshold, and {NoThresholds} the law out.");
        if (list.Choice.SwitchedOn<ITerm>().Any(term => term is not (ICountLaw or IFluxLaw)))
            problems.Add("Rate factors are for surveys of the sky. Leave them out for a repeating source.");
        if (Shape is not null && !CountLaw.IsGamma)
            problems.Add("shape cannot be combined with a count law of your own. Use scatter in its place, or leave shape out.");
        return problems;
    }
}

/// <summary>A source at one θ, ready to give the rates of many sessions.</summary>
internal sealed class SourceState(SourceTerms terms, double[] theta)
{
    public double[] Theta => theta;

    /// <summary>Null for a steady source.</summary>
    public CycleShape? Cycle { get; } = terms.Cycle?.At(theta);

    /// <summary>A session's mean bursts per day, r, before any multiplier of its own.</summary>
    public double RateOf(Session session) => SteadyRateOf(session) * (Cycle?.MultiplierAt(Cycle.PhaseOf(session.MiddleMjd)) ?? 1);

    /// <summary>The same, averaged over the cycle.</summary>
    public double SteadyRateOf(Session session) => Math.Exp(terms.LogRateAbove(theta, session.Threshold));
}
