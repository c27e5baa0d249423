using System.Collections;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Modelling;

/// <summary>A model's parameters in the order of θ, with their priors.</summary>
internal sealed class ModelParameters : IReadOnlyList<Parameter>
{
    private readonly ParameterList list;

    /// <param name="list">The parameters and the chosen priors.</param>
    /// <param name="rate">Which of them is the rate.</param>
    /// <param name="hasRate">If not, the rate cancels from the likelihood. It keeps its place in θ, fixed and unreported.</param>
    /// <param name="problems">What is already known to be wrong, to be thrown with whatever the priors add.</param>
    public ModelParameters(ParameterList list, Parameter rate, bool hasRate, Problems problems)
    {
        this.list = list;
        Rate = rate;
        HasRate = hasRate;
        Prior?[] priors =
        [
            .. list.All.Select(p => p == rate && !hasRate ? Prior.Fixed(1) : problems.Attempt(() => list.PriorOf(p))),
        ];
        problems.ThrowIfAny();
        Priors = [.. priors.OfType<Prior>()];
        Free = [.. list.All.Where(IsFree)];
    }

    public ModelChoice Choice => list.Choice;

    /// <summary>One for each parameter, cut to its domain.</summary>
    public IReadOnlyList<Prior> Priors { get; }

    public IReadOnlyList<Parameter> Free { get; }

    public bool HasRate { get; }

    public Parameter Rate { get; }

    public IEnumerable<Parameter> Reported => list.All.Where(parameter => HasRate || parameter != Rate);

    /// <summary>Those that an answer quotes after the rate, each with what a sentence calls it.</summary>
    public IReadOnlyList<(Parameter Parameter, string Phrase)> Quoted { get; init; } = [];

    /// <summary>The parameter whose null value is the question that the model is usually asked.</summary>
    public Parameter? Headline { get; init; }

    /// <summary>Those that make counts more uneven than Poisson's.</summary>
    public IReadOnlyList<Parameter> Unevenness { get; init; } = [];

    /// <summary>Null if the model makes none.</summary>
    public Conjecture? Conjecture { get; init; }

    /// <summary>Those that the model itself holds at a customary value, since no prior names them.</summary>
    public IReadOnlyList<Parameter> Assumed { get; init; } = [];

    /// <summary>What --prior takes to make the rate's prior flat.</summary>
    public string FlatRatePrior { get; init; } = "flat";

    /// <summary>Of the rate above a flux.</summary>
    public string UnitOfRatesAbove
    {
        get => field ?? Rate.Unit;
        init;
    }

    public bool IsProper => Priors.All(prior => prior.IsProper);

    public int Count => list.All.Count;

    public Parameter this[int index] => list.All[index];

    public Prior PriorOf(Parameter parameter) => Priors[parameter.Index];

    public bool IsFree(Parameter parameter) => !PriorOf(parameter).IsFixed;

    /// <summary>θ with the fixed values, and each free parameter's first start.</summary>
    public double[] Start() => [.. list.All.Select(p => IsFree(p) ? p.Starts[0] : p.Working(PriorOf(p).Support.Low))];

    /// <summary>θ with the fixed values, and with these values, in their own units, for the free parameters.</summary>
    public double[] ThetaOf(Func<Parameter, double> value) =>
        [.. list.All.Select(p => p.Working(IsFree(p) ? value(p) : PriorOf(p).Support.Low))];

    /// <summary>The reported parameters' priors as text, by name.</summary>
    public IReadOnlyDictionary<string, string> DescribePriors() => Reported.ByName(Describe);

    /// <summary>The value that a parameter has in effect in a model without its term, given the others' values by name.</summary>
    public double? ValueWhenAbsent(Parameter parameter, IReadOnlyDictionary<string, double> values) =>
        list.StandIns.TryGetValue(parameter.Name, out string? other) ? values[other] : parameter.NullValue;

    public IEnumerator<Parameter> GetEnumerator() => list.All.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private string Describe(Parameter parameter)
    {
        Prior prior = PriorOf(parameter);
        return prior.IsTruncated ? $"{prior} on {prior.Support.Show()}" : $"{prior}";
    }
}

/// <summary>
/// A term that no value of its parameters switches off, and that uneven counts can mimic. Only the evidence can test it,
/// against a model that lacks it and is uneven too.
/// </summary>
/// <param name="Name">A noun, to follow "a" or "no".</param>
/// <param name="Parameters">Its own.</param>
internal sealed record Conjecture(string Name, IReadOnlyList<Parameter> Parameters);

internal static class ParameterLists
{
    /// <summary>
    /// The whole turns that bring a circular parameter's value nearest to another; zero for any other parameter.
    /// </summary>
    public static double TurnsToward(this Parameter parameter, double value, double other) =>
        parameter.IsCircular ? parameter.Domain.Width * Math.Round((other - value) / parameter.Domain.Width) : 0;

    /// <summary>A value for each parameter, by name and in order, as results hold them.</summary>
    public static IReadOnlyDictionary<string, T> ByName<T>(this IEnumerable<Parameter> parameters, Func<Parameter, T> value) =>
        new OrderedDictionary<string, T>(parameters.Select(parameter => KeyValuePair.Create(parameter.Name, value(parameter))));
}
