using FrbBayes.CountLaws;
using FrbBayes.FluxLaws;
using FrbBayes.RateFactors;

namespace FrbBayes.Model;

/// <summary>Which parameter switches on which term. A new term adds one line here.</summary>
internal static class Terms
{
    // A name that ends in an underscore is a prefix. Count laws come last, since their parameters do not enter the rates.
    private static readonly (string[] Names, Action<ModelParts, string> Add)[] Optional =
    [
        ([BrokenPowerLaw.BrightName, BrokenPowerLaw.BreakName], (parts, _) => parts.FluxLaw = new BrokenPowerLaw(parts)),
        ([PowerLawSpectrum.Name], (parts, _) => parts.Spectrum = new PowerLawSpectrum(parts)),
        ([LatitudeGradient.Name], (parts, _) => parts.Factors.Add(new LatitudeGradient(parts))),
        ([Covariate.Prefix], (parts, name) => parts.Factors.Add(new Covariate(parts, name))),
        ([NegativeBinomialCounts.Name], (parts, _) => parts.CountLaw = new NegativeBinomialCounts(parts)),
    ];

    private static IEnumerable<string> Names =>
        [ModelParts.RateName, ModelParts.IndexName, .. Optional.SelectMany(term => term.Names)];

    /// <summary>Null for a known parameter; otherwise what to say of it.</summary>
    public static string? Unknown(string name)
    {
        if (Names.Any(known => Matches(name, known)))
            return null;
        string[] shown = [.. Names.Select(known => known.EndsWith('_') ? known + "COLUMN" : known)];
        return $"There is no parameter {name.Quoted()}.{Spelling.Suggest(name, shown)} The parameters are "
            + $"{Prose.List(shown, shown.Length)}.";
    }

    public static ModelParts Compose(Dataset data, IEnumerable<string> names, double pivot)
    {
        var parts = new ModelParts(data, pivot);
        foreach ((string[] own, Action<ModelParts, string> add) in Optional)
        {
            foreach (string name in names.Where(name => own.Any(known => Matches(name, known))))
            {
                if (!parts.Parameters.Any(parameter => parameter.Name == name))
                    add(parts, name);
            }
        }

        return parts;
    }

    private static bool Matches(string name, string known) =>
        known.EndsWith('_') ? name.Length > known.Length && name.StartsWith(known, StringComparison.Ordinal) : name == known;
}
