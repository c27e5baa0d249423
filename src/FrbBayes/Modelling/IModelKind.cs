using FrbBayes.Modelling.Terms;

namespace FrbBayes.Modelling;

/// <summary>One of the models that there are, before it has data. Results record it, and other projects dispatch on it.</summary>
internal interface IModelKind
{
    /// <summary>What a sentence calls it.</summary>
    string Name { get; }

    /// <summary>Its built-in parameters. A name that ends in an underscore is a prefix.</summary>
    IReadOnlyList<string> ParameterNames { get; }

    /// <summary>Which of those is its rate.</summary>
    string RateName { get; }

    /// <summary>Whether these data and priors ask for it. It may still refuse them, when it is made.</summary>
    bool Serves(Observations data, ModelChoice choice);

    /// <summary>The bundled priors that a comparison holds against the default when it is given no alternatives.</summary>
    IReadOnlyList<string> AlternativesFor(Observations data);

    /// <summary>The model that the priors switch on, for data that it serves.</summary>
    IModel Make(Observations data, ModelChoice choice, AnalysisSettings settings);
}

internal static class ModelKinds
{
    /// <summary>The last of the <paramref name="kinds"/> that serves the data, which must be the same for every choice.</summary>
    public static IModelKind Pick(this IReadOnlyList<IModelKind> kinds, Observations data, IReadOnlyList<ModelChoice> choices)
    {
        if (choices.Count == 0)
            throw new InputException("There are no alternatives. Give at least one set of priors.");
        IModelKind KindOf(ModelChoice choice) => kinds.Last(kind => kind.Serves(data, choice));
        IModelKind first = KindOf(choices[0]);
        if (choices.FirstOrDefault(choice => KindOf(choice) != first) is { } other)
        {
            throw new InputException(
                $"{choices[0].Name.Quoted()} chooses {first.Name}, and {other.Name.Quoted()} {KindOf(other).Name}. Their "
                    + "likelihoods are of different data, and cannot be compared. Give alternatives of one model."
            );
        }

        return first;
    }
}
