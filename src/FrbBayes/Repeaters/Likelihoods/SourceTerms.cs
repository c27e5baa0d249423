using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>A repeating source's parameters: a rate, and whichever of an index, clustering and scatter apply.</summary>
internal sealed class SourceTerms
{
    public const string RateName = "rate";
    public const string ShapeName = "shape";

    public SourceTerms(RepeatingSource data, ModelChoice choice, double pivot)
    {
        Pivot = pivot;
        var list = new ParameterList(choice);
        string above = data.HasThresholds ? $" above {pivot.Plain()} {data.UnitLabel}" : "";
        Parameter rate = list.Add(
            new Parameter(RateName, $"bursts per day on source{above}")
            {
                Unit = "/day",
                Domain = Interval.Positive,
                IsLogarithmic = true,
                SearchLimits = new(-200, 200),
                Starts = [0],
            }
        );
        if (data.HasThresholds)
            Index = list.Add(FluxIndex.Declare(FluxIndex.Name, $"index: the rate falls as {data.Quantity}^−b"));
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
        if (Index is not null)
            quoted.Add((Index, "the index b"));
        if (Shape is not null)
            quoted.Add((Shape, "the Weibull shape"));
        Parameters = new ModelParameters(list, rate, hasRate: true, Refusals(list))
        {
            Quoted = quoted,
            Headline = Shape,
            Unevenness = [.. list.All.Skip(rateParameters)],
        };
    }

    public static IReadOnlyList<string> Names { get; } = [RateName, FluxIndex.Name, ShapeName, NegativeBinomialCounts.Name];

    public double Pivot { get; }

    public ModelParameters Parameters { get; }

    /// <summary>Null where the sessions have no thresholds.</summary>
    public Parameter? Index { get; }

    /// <summary>Null for a Poisson process.</summary>
    public Parameter? Shape { get; }

    public CountLaw CountLaw { get; }

    public double IndexAt(ReadOnlySpan<double> theta) => Index is null ? 0 : theta[Index.Index];

    public double ShapeAt(ReadOnlySpan<double> theta) => Shape is null ? 1 : Math.Exp(theta[Shape.Index]);

    /// <summary>x = ln(σ / pivot), or zero without a threshold.</summary>
    public double LogThreshold(Session session) => session.Threshold is { } threshold ? Math.Log(threshold / Pivot) : 0;

    /// <summary>A session's mean bursts per day, r = rate (σ / pivot)^−b.</summary>
    public double RateOf(Session session, ReadOnlySpan<double> theta) =>
        Math.Exp(theta[0] - IndexAt(theta) * LogThreshold(session));

    private Problems Refusals(ParameterList list)
    {
        var problems = new Problems();
        foreach (string name in list.Choice.Insisted.Where(name => !list.Has(name)))
        {
            problems.Add(
                name == FluxIndex.Name
                    ? "b is the slope of the rate with threshold, and these sessions have no thresholds. Add a column "
                        + "sensitivity_jyms, or leave b out."
                    : $"A repeating source has no parameter {name.Quoted()}.{Spelling.Suggest(name, Names)} Leave it out: its "
                        + $"parameters are {Prose.List(Names)}."
            );
        }

        if (list.Choice.SwitchedOn<ITerm>().Any(term => term is not ICountLaw))
            problems.Add("Flux laws and rate factors are for surveys of the sky. Leave them out for a repeating source.");
        if (Shape is not null && CountLaw.HasMultipliers)
        {
            problems.Add(
                "shape and scatter cannot be combined: a session's multiplier can be integrated out only if its bursts are "
                    + "Poisson, and both describe uneven counts. Fit each alone, or leave both out of the options and "
                    + "compare them: compare DATA default clustered overdispersed."
            );
        }

        return problems;
    }
}
