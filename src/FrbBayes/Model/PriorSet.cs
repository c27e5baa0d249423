using System.Collections.ObjectModel;
using FrbBayes.Inference.Priors;
using FrbBayes.Model;

namespace FrbBayes;

/// <summary>
/// A prior for each parameter, by name. Naming a parameter switches its term on, so this also chooses the model.
/// </summary>
public sealed class PriorSet
{
    private readonly OrderedDictionary<string, Prior> priors;

    private PriorSet(OrderedDictionary<string, Prior> priors) => this.priors = priors;

    /// <summary>No priors yet. A model needs at least <c>a</c> and <c>b</c>.</summary>
    public static PriorSet Empty { get; } = new([]);

    /// <summary>The priors, in the order that they were first named.</summary>
    public IReadOnlyDictionary<string, Prior> ByName => new ReadOnlyDictionary<string, Prior>(priors);

    /// <summary>A copy with one prior added or replaced.</summary>
    public PriorSet With(string parameter, Prior prior) =>
        Terms.Unknown(parameter) is { } problem ? throw new InputException(problem) : new(new(priors) { [parameter] = prior });

    /// <summary>A copy with <paramref name="overlay"/> laid over it.</summary>
    public PriorSet With(PriorSet overlay) => overlay.priors.Aggregate(this, (set, pair) => set.With(pair.Key, pair.Value));
}

/// <summary>A set of priors with a name to show it by.</summary>
/// <param name="Name">Its label in results.</param>
/// <param name="Priors">The whole set, not an overlay.</param>
public sealed record Alternative(string Name, PriorSet Priors);
