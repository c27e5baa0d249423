using System.Collections.ObjectModel;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling.Terms;
using FrbBayes.Population.Likelihoods;

namespace FrbBayes;

/// <summary>
/// A prior for each parameter, by name. Naming a parameter switches its term on, so this also chooses the model.
/// </summary>
public sealed class PriorSet
{
    private PriorSet(ModelChoice choice) => Choice = choice;

    /// <summary>No priors yet. Surveys need at least <c>a</c> and <c>b</c>, and a repeating source <c>rate</c>.</summary>
    public static PriorSet Empty { get; } = new(ModelChoice.Empty);

    /// <summary>
    /// The priors, in the order that they were first named. A file's <c>rate</c> is left out if it gave <c>a</c> too.
    /// </summary>
    public IReadOnlyDictionary<string, Prior> ByName =>
        new ReadOnlyDictionary<string, Prior>(
            new OrderedDictionary<string, Prior>(Choice.Priors.Where(pair => IsListed(pair.Key)))
        );

    internal ModelChoice Choice { get; }

    /// <summary>A copy with one prior added or replaced.</summary>
    public PriorSet With(string parameter, Prior prior) =>
        Unknown(parameter) is { } problem ? throw new InputException(problem) : new(Choice.With(parameter, prior));

    /// <summary>A copy with <paramref name="overlay"/> laid over it.</summary>
    public PriorSet With(PriorSet overlay) => new(Choice.With(overlay.Choice));

    /// <summary>
    /// A copy that knows an <see cref="IFluxLaw"/>, <see cref="IRateFactor"/> or <see cref="ICountLaw"/> of your own, with a
    /// prior for each of its parameters in turn.
    /// </summary>
    public PriorSet WithTerm(ITerm term, params IReadOnlyList<Prior> priors)
    {
        if (term is not (IFluxLaw or IRateFactor or ICountLaw))
        {
            throw new InputException(
                $"A term must be an {nameof(IFluxLaw)}, an {nameof(IRateFactor)} or an {nameof(ICountLaw)}."
            );
        }

        if (priors.Count != term.Parameters.Count)
            throw new InputException($"The term has {Prose.Count(term.Parameters.Count, "parameter")}. Give one prior for each.");

        IEnumerable<string> own = Choice.Terms.SelectMany(other => other.Parameters, (_, parameter) => parameter.Name);
        ModelChoice choice = Choice with { Terms = [.. Choice.Terms, term] };
        foreach ((Parameter parameter, Prior prior) in term.Parameters.Zip(priors))
        {
            // The population's names are common ones, such as gamma, and stay free for terms of the other models.
            if (Unknown(parameter.Name) is null && !PopulationTerms.OwnNames.Except(own).Contains(parameter.Name))
                throw new InputException($"There is already a parameter {parameter.Name.Quoted()}. Give yours another name.");
            choice = choice.With(parameter.Name, prior);
        }

        return new PriorSet(choice);
    }

    /// <summary>Null for a parameter of some model or of one of these terms; otherwise what to say of it.</summary>
    internal string? Unknown(string name) =>
        Choice.Unknown(name, Analysis.Models.SelectMany(model => model.ParameterNames).Distinct());

    /// <summary>
    /// One file's priors. If it has the rates of several models it serves them all, and each takes what it needs.
    /// </summary>
    internal PriorSet AsLayer()
    {
        string[] rates = [.. Analysis.Models.Select(model => model.RateName).Where(Choice.Priors.ContainsKey)];
        return rates.Length > 1
            ? new(Choice with { Offered = [.. rates.Append(FluxIndex.Name).Where(Choice.Priors.ContainsKey)] })
            : this;
    }

    internal PriorSet Noting(Warning? note) => note is null ? this : new(Choice with { Notes = [.. Choice.Notes, note] });

    // A program that copies the default's priors one by one must still get a set that suits the first model.
    private bool IsListed(string name) => !Choice.Offered.Contains(name) || Analysis.Models[0].ParameterNames.Contains(name);
}

/// <summary>A set of priors with a name to show it by.</summary>
/// <param name="Name">Its label in results.</param>
/// <param name="Priors">The whole set, not an overlay.</param>
public sealed record Alternative(string Name, PriorSet Priors)
{
    /// <summary>Whether a comparison leaves it out, with a note, if it cannot be fitted. The first is never left out.</summary>
    public bool IsOptional { get; init; }
}
