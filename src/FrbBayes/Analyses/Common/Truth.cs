using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Common;

/// <summary>
/// The model and values that bursts are simulated from: those given, and the maximum-likelihood fit for the rest.
/// </summary>
internal sealed class Truth
{
    /// <param name="study">Holds the values that were given.</param>
    /// <param name="fitted">The model that supplies the rest.</param>
    /// <param name="terms">The user's own terms, which a given value may switch on.</param>
    public Truth(Study study, IModel fitted, IEnumerable<ITerm> terms)
    {
        IReadOnlyDictionary<string, double> given = study.Settings.Truth;
        var problems = new Problems();
        problems.AddRange(
            given.Where(pair => !double.IsFinite(pair.Value)).Select(pair => $"--truth {pair.Key} must be a finite number.")
        );
        problems.ThrowIfAny();

        ModelChoice ownTerms = ModelChoice.Empty with { Terms = [.. fitted.Parameters.Choice.Terms.Union(terms.Where(IsGiven))] };
        bool IsGiven(ITerm term) => term.Parameters.Any(parameter => given.ContainsKey(parameter.Name));
        IEnumerable<KeyValuePair<string, double>> values = Estimates(fitted, given).Concat(given);
        try
        {
            Model = study.ModelOf(
                ownTerms.WithOnly(values.Select(pair => KeyValuePair.Create(pair.Key, Prior.Fixed(pair.Value))))
            );
        }
        catch (InputException refusal)
        {
            throw new InputException([.. refusal.Problems.Select(problem => $"--truth: {problem}")]);
        }

        Theta = Model.Parameters.Start();
        Values = Model.Parameters.Reported.ByName(parameter => Model.Parameters.PriorOf(parameter).Support.Low);
    }

    public IModel Model { get; }

    public double[] Theta { get; }

    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>
    /// The true value of another model's parameter. One whose term the truth lacks has the value that switches it off, unless
    /// it stands in for a term that the truth has: a clustered source has no true scatter, and least of all zero.
    /// </summary>
    public double? Of(IModel other, Parameter parameter)
    {
        if (Values.TryGetValue(parameter.Name, out double value))
            return value;
        bool isUneven = Model.Parameters.Unevenness.Any(own => Values[own.Name] != own.NullValue);
        return isUneven && other.Parameters.Unevenness.Contains(parameter)
            ? null
            : other.Parameters.ValueWhenAbsent(parameter, Values);
    }

    private static OrderedDictionary<string, double> Estimates(IModel fitted, IReadOnlyDictionary<string, double> given)
    {
        ModelParameters parameters = fitted.Parameters;
        var values = new OrderedDictionary<string, double>();
        foreach (Parameter parameter in parameters.Reported)
            values[parameter.Name] = given.GetValueOrDefault(parameter.Name, parameters.PriorOf(parameter).Support.Low);
        Parameter[] wanted = [.. parameters.Free.Where(parameter => !given.ContainsKey(parameter.Name))];
        if (wanted.Length == 0)
            return values;

        var maximum = new MaximumLikelihood(fitted.Problem);
        if (!maximum.IsComplete)
        {
            throw new InputException(
                "These data have no maximum-likelihood fit to take the truth from. Give "
                    + $"{Prose.List(wanted.Select(p => $"--truth {p.Name}=VALUE"), 9)}."
            );
        }

        foreach (Parameter parameter in wanted)
        {
            double value = parameter.Natural(maximum.Theta[parameter.Index]);
            values[parameter.Name] = value + parameter.TurnsToward(value, parameter.Domain.Low + parameter.Domain.Width / 2);
        }

        return values;
    }
}
