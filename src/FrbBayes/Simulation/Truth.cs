using FrbBayes.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Model;

namespace FrbBayes.Simulation;

/// <summary>
/// The model and values that bursts are simulated from: those given, and the maximum-likelihood fit for the rest.
/// </summary>
internal sealed class Truth
{
    public Truth(Study study, RateModel fitted)
    {
        IReadOnlyDictionary<string, double> given = study.Settings.Truth;
        var problems = new Problems();
        problems.AddRange(given.Keys.Select(Terms.Unknown).OfType<string>().Select(problem => $"--truth: {problem}"));
        problems.AddRange(
            given.Where(pair => !double.IsFinite(pair.Value)).Select(pair => $"--truth {pair.Key} must be a finite number.")
        );
        problems.ThrowIfAny();

        var values = new OrderedDictionary<string, double>(fitted.Reported.ByName(p => fitted.Priors[p.Index].Support.Low));
        Parameter[] wanted = [.. fitted.Free.Where(parameter => !given.ContainsKey(parameter.Name))];
        if (wanted.Length > 0)
        {
            var maximum = new MaximumLikelihood(fitted.ProblemOf(study.Data.Surveys));
            if (!maximum.IsComplete)
            {
                throw new InputException(
                    "These data have no maximum-likelihood fit to take the truth from. Give "
                        + $"{Prose.List(wanted.Select(p => $"--truth {p.Name}=VALUE"), 9)}."
                );
            }

            Array.ForEach(wanted, parameter => values[parameter.Name] = parameter.Natural(maximum.Theta[parameter.Index]));
        }

        Model = study.ModelOf(
            values.Concat(given).Aggregate(PriorSet.Empty, (set, pair) => set.With(pair.Key, Prior.Fixed(pair.Value)))
        );
        Theta = Model.Start([]);
        Values = Model.Reported.ByName(parameter => Model.Priors[parameter.Index].Support.Low);
    }

    public RateModel Model { get; }

    public double[] Theta { get; }

    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>
    /// The true value of another model's parameter. One whose term the truth lacks has the value that switches it off.
    /// </summary>
    public double? Of(Parameter parameter) =>
        Values.TryGetValue(parameter.Name, out double value) ? value : parameter.ValueWhenAbsent(Values[ModelParts.IndexName]);
}
