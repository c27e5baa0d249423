namespace FrbBayes.Model;

/// <summary>
/// A parameter of the model. The likelihood takes a vector θ of working values: the logarithm for a logarithmic
/// parameter, and the value itself otherwise.
/// </summary>
internal sealed record Parameter(string Name, string Meaning)
{
    /// <summary>Its place in θ.</summary>
    public int Index { get; init; }

    public string Unit { get; init; } = "";

    /// <summary>The values that mean anything. Priors are truncated to it.</summary>
    public Interval Domain { get; init; } = Interval.Everything;

    public bool IncludesLowerBound { get; init; }

    public bool IsLogarithmic { get; init; }

    /// <summary>Working values past which maximum likelihood takes the parameter to be running away.</summary>
    public Interval SearchLimits { get; init; } = Interval.Everything;

    /// <summary>Working values to start searches from, the likeliest first.</summary>
    public IReadOnlyList<double> Starts { get; init; } = [0];

    /// <summary>A value worth a likelihood-ratio test, such as the one that switches its term off.</summary>
    public double? NullValue { get; init; }

    /// <summary>Whether its term is off when it equals b.</summary>
    public bool DefaultsToIndex { get; init; }

    /// <summary>The value that it has in effect in a model without its term, if there is one.</summary>
    public double? ValueWhenAbsent(double index) => DefaultsToIndex ? index : NullValue;

    public double Natural(double working) => IsLogarithmic ? Math.Exp(working) : working;

    public double Working(double natural) => IsLogarithmic ? Math.Log(natural) : natural;
}

internal static class ParameterLists
{
    /// <summary>A value for each parameter, by name and in order, as results hold them.</summary>
    public static IReadOnlyDictionary<string, T> ByName<T>(this IEnumerable<Parameter> parameters, Func<Parameter, T> value) =>
        new OrderedDictionary<string, T>(parameters.Select(parameter => KeyValuePair.Create(parameter.Name, value(parameter))));
}
