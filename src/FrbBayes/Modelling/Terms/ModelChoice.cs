using FrbBayes.Inference.Priors;

namespace FrbBayes.Modelling.Terms;

/// <summary>Priors by name, and the user's own terms. Naming a parameter switches its term on.</summary>
/// <param name="Priors">In the order that they were first named.</param>
/// <param name="Terms">The user's own.</param>
internal sealed record ModelChoice(OrderedDictionary<string, Prior> Priors, IReadOnlyList<ITerm> Terms)
{
    public static ModelChoice Empty { get; } = new([], []);

    /// <summary>What results call it, among others.</summary>
    public string Name { get; init; } = "";

    /// <summary>Whether a comparison may leave it out if it cannot be fitted.</summary>
    public bool IsOptional { get; init; }

    /// <summary>What was assumed in reading the priors.</summary>
    public IReadOnlyList<Warning> Notes { get; init; } = [];

    /// <summary>
    /// Priors from a file that serves every model, as the default does. A model takes those of them that it needs.
    /// </summary>
    public IReadOnlyList<string> Offered { get; init; } = [];

    /// <summary>The other priors' names. A model refuses one that it has no use for.</summary>
    public IEnumerable<string> Insisted => Priors.Keys.Except(Offered);

    /// <summary>A built-in name that ends in an underscore is a prefix.</summary>
    public static bool Matches(string name, string builtIn) =>
        builtIn.EndsWith('_')
            ? name.Length > builtIn.Length && name.StartsWith(builtIn, StringComparison.Ordinal)
            : name == builtIn;

    public ModelChoice With(string parameter, Prior prior) =>
        this with
        {
            Priors = new(Priors) { [parameter] = prior },
            Offered = [.. Offered.Except([parameter])],
        };

    public ModelChoice With(ModelChoice overlay)
    {
        ModelChoice both = overlay.Priors.Aggregate(this, (choice, pair) => choice.With(pair.Key, pair.Value));
        return both with
        {
            Terms = [.. Terms.Union(overlay.Terms)],
            Notes = [.. Notes, .. overlay.Notes],
            Offered = [.. both.Offered, .. overlay.Offered],
        };
    }

    /// <summary>Null for one of the <paramref name="builtIn"/> names or of the user's own; otherwise what to say of it.</summary>
    public string? Unknown(string name, IEnumerable<string> builtIn, string where = "")
    {
        string[] own = [.. Terms.SelectMany(term => term.Parameters, (_, parameter) => parameter.Name)];
        if (own.Contains(name) || builtIn.Any(known => Matches(name, known)))
            return null;
        string[] shown = [.. builtIn.Select(known => known.EndsWith('_') ? known + "COLUMN" : known), .. own];
        return $"There is no parameter {name.Quoted()}{where}.{Spelling.Suggest(name, shown)} The parameters are "
            + $"{Prose.List(shown, shown.Length)}.";
    }

    /// <summary>The same terms, with other priors in place of all of these.</summary>
    public ModelChoice WithOnly(IEnumerable<KeyValuePair<string, Prior>> priors) =>
        priors.Aggregate(Empty with { Terms = Terms }, (choice, pair) => choice.With(pair.Key, pair.Value));

    /// <summary>The user's terms of one kind that a prior has switched on.</summary>
    public T[] SwitchedOn<T>()
        where T : ITerm =>
        [.. Terms.OfType<T>().Where(term => term.Parameters.Count == 0 || term.Parameters.Any(p => Priors.ContainsKey(p.Name)))];
}
