namespace FrbBayes.Model;

internal static class ParameterLists
{
    /// <summary>A value for each parameter, by name and in order, as results hold them.</summary>
    public static IReadOnlyDictionary<string, T> ByName<T>(this IEnumerable<Parameter> parameters, Func<Parameter, T> value) =>
        new OrderedDictionary<string, T>(parameters.Select(parameter => KeyValuePair.Create(parameter.Name, value(parameter))));

    /// <summary>The value that a parameter has in effect in a model without its term, if there is one.</summary>
    public static double? ValueWhenAbsent(this Parameter parameter, double index) => parameter.DefaultsToIndex ? index : parameter.NullValue;
}
