using FrbBayes.Files.Priors;
using FrbBayes.Files.Sources;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;

namespace FrbBayes.Files;

/// <summary>
/// Reads priors in bilby's syntax. Bad input throws an <see cref="InputException"/> that lists every problem with its place.
/// </summary>
public static class PriorFiles
{
    /// <summary>The names of the bundled priors.</summary>
    public static IReadOnlyList<string> BundledNames { get; } =
    [
        "default",
        "jeffreys",
        "flat",
        "euclidean",
        "near-euclidean",
        "overdispersed",
        "latitude",
        "spectral",
        "broken",
        "clustered",
        "periodic",
        "population",
        "hubble",
    ];

    /// <summary>The default priors, with each of <paramref name="priors"/> laid over them in turn.</summary>
    /// <param name="priors">Each a bundled name, a file, or a line such as <c>b = 1.5</c>.</param>
    public static PriorSet Read(params IEnumerable<string> priors)
    {
        var problems = new Problems();
        PriorSet[] layers =
        [
            .. priors.Prepend(BundledNames[0]).Select(prior => problems.Attempt(() => Layer(prior.Trim()))).OfType<PriorSet>(),
        ];
        problems.ThrowIfAny();
        return layers.Aggregate((below, above) => below.With(above));
    }

    /// <summary>The text of a bundled prior.</summary>
    public static string BundledText(string name) =>
        Bundled(name) is { } file
            ? TextDecoder.Decode(file)
            : throw new InputException(
                $"There is no bundled prior {name.Quoted()}.{Spelling.Suggest(name, BundledNames)} They are "
                    + $"{Prose.List(BundledNames, BundledNames.Count)}."
            );

    /// <summary>The bundled priors that are worth comparing on these data, the default first.</summary>
    public static IReadOnlyList<string> BundledFor(Observations data) => BundledFor(data, Read());

    /// <summary>The same for the model that <paramref name="priors"/> choose, to be laid over them.</summary>
    public static IReadOnlyList<string> BundledFor(Observations data, PriorSet priors) =>
        [BundledNames[0], .. Analysis.Models.Pick(data, [priors.Choice]).AlternativesFor(data)];

    /// <summary>Splits several names, files or lines that commas have joined.</summary>
    public static IEnumerable<string> Split(string alternative)
    {
        int start = 0;
        for (int i = 0, depth = File.Exists(alternative) ? 1 : 0; i < alternative.Length; i++)
        {
            depth += alternative[i] switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };

            // A comma between digits is a decimal comma, which the parser explains.
            if (
                alternative[i] == ','
                && depth == 0
                && !(alternative[start..i].Contains('=') && alternative.AsSpan(i + 1) is [>= '0' and <= '9', ..])
            )
            {
                yield return alternative[start..i];
                start = i + 1;
            }
        }

        yield return alternative[start..];
    }

    internal static PriorSet Parse(SourceFile file) =>
        Parse(TextDecoder.Decode(file), token => $"{file.Path}, line {token.Line}, column {token.Column}", file.Path);

    private static SourceFile? Bundled(string name) => SourceFile.Bundled($"priors/{name.ToLowerInvariant()}.prior");

    private static PriorSet Layer(string prior)
    {
        if ((Bundled(prior) ?? (Path.Exists(prior) ? SourceFile.Open(prior, Limits.PriorBytes) : null)) is { } file)
            return Parse(file);
        return prior.Contains('=')
            ? Parse(prior, token => $"The prior {prior.Quoted()}, column {token.Column}", $"The prior {prior.Quoted()}")
            : throw new InputException(
                $"The prior {prior.Quoted()} is not a bundled name, a file, or a line such as \"b = "
                    + $"1.5\".{Spelling.Suggest(prior, BundledNames)} See frbbayes priors."
            );
    }

    private static PriorSet Parse(string text, Func<Token, string> placeOf, string place)
    {
        var (problems, set) = (new Problems(), PriorSet.Empty);
        foreach (List<Token> tokens in PriorTokens.Statements(text))
        {
            set = problems.Attempt(() =>
            {
                var statement = new PriorStatement(tokens, placeOf);
                (string name, Prior prior) = statement.Parse();
                return set.ByName.ContainsKey(name)
                    ? throw new InputException($"{placeOf(tokens[0])}: {name} already has a prior above. Keep one.")
                    : set.With(name, prior).Noting(statement.Doubt);
            }) ?? set;
            if (problems.Count + set.ByName.Count > Limits.PriorStatements)
            {
                throw new InputException(
                    $"{place} has more than the limit of {Limits.PriorStatements} statements. Check that it is a prior file."
                );
            }
        }

        problems.ThrowIfAny();
        return set.ByName.Count > 0
            ? set.AsLayer()
            : throw new InputException($"{place} sets no prior. Write a line such as b = Uniform(0.1, 5).");
    }
}
