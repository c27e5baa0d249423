using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Modelling.Terms;

/// <summary>The parameters of a model that is being put together. Each term adds its own, and keeps their places in θ.</summary>
internal sealed class ParameterList(ModelChoice choice)
{
    private readonly List<Parameter> parameters = [];
    private readonly Dictionary<string, string> standIns = [];

    public ModelChoice Choice => choice;

    public IReadOnlyList<Parameter> All => parameters;

    /// <summary>For some parameters, the other whose value they have in effect when their term is absent.</summary>
    public IReadOnlyDictionary<string, string> StandIns => standIns;

    public Parameter Add(Parameter parameter, string? whenAbsentEquals = null)
    {
        if (Has(parameter.Name))
            throw new InputException($"Two terms have a parameter {parameter.Name.Quoted()}. Rename one.");
        if (whenAbsentEquals is not null)
            standIns[parameter.Name] = whenAbsentEquals;
        parameters.Add(Problem.Complete(parameter, parameters.Count, PriorForStarts(parameter)));
        return parameters[^1];
    }

    public bool Has(string name) => parameters.Exists(parameter => parameter.Name == name);

    /// <summary>A parameter's prior, cut to its domain.</summary>
    public Prior PriorOf(Parameter parameter)
    {
        if (!choice.Priors.TryGetValue(parameter.Name, out Prior? prior))
        {
            throw new InputException(
                $"The model needs {parameter.Name} as well ({parameter.Meaning}). Give it a prior or a value."
            );
        }

        Interval domain = parameter.Domain;
        try
        {
            if (!prior.IsFixed || prior.Support.Low != domain.Low || parameter.IncludesLowerBound)
                return prior.TruncatedTo(domain);
        }
        catch (ArgumentException)
        {
            // Refused below, in the parameter's own terms.
        }

        string allowed =
            prior.Support.Low >= domain.High ? $"at most {domain.High.Plain()}"
            : parameter.IncludesLowerBound ? $"at least {domain.Low.Plain()}"
            : $"above {domain.Low.Plain()}";
        throw new InputException(
            $"{parameter.Name} = {prior} is not possible: {parameter.Name} must be {allowed}. Change that value."
        );
    }

    // A prior that is missing or impossible is reported later, with all the others.
    private Prior PriorForStarts(Parameter parameter) => new Problems().Attempt(() => PriorOf(parameter)) ?? Prior.Fixed(1);
}
