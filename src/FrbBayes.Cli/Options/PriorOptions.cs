using System.CommandLine;
using FrbBayes.Files;

namespace FrbBayes.Cli.Options;

/// <summary>The priors, which also choose the model.</summary>
internal sealed class PriorOptions
{
    private readonly Option<string[]> prior = Flag.Texts(
        "--prior",
        "P",
        "A bundled name, a file, or a line such as \"b = 1.5\", laid over the default."
    );
    private readonly Option<bool> overdispersion = Flag.Switch(
        "--overdispersion",
        "Let the groups' rates scatter: negative-binomial counts."
    );

    public PriorOptions(Command command) => Array.ForEach<Option>([prior, overdispersion], command.Options.Add);

    public static Argument<string[]> AlternativesArgument(string description) =>
        new("ALTERNATIVE")
        {
            Description = "A prior as for --prior, or several joined by commas. " + description,
            Arity = ArgumentArity.ZeroOrMore,
        };

    /// <summary>The options' priors alone, named after them.</summary>
    public Alternative Read(ParseResult parsed) =>
        new(Layers(parsed) is { Length: > 0 } layers ? string.Join(", ", layers) : "default", PriorFiles.Read(Layers(parsed)));

    /// <summary>Each alternative, laid over the options' priors. "default" adds nothing, so that it does not undo them.</summary>
    public Alternative[] Read(ParseResult parsed, IEnumerable<string> alternatives)
    {
        var problems = new Problems();
        Alternative?[] read =
        [
            .. alternatives.Select(name =>
                problems.Attempt(() =>
                    new Alternative(
                        name,
                        PriorFiles.Read([
                            .. Layers(parsed),
                            .. PriorFiles.Split(name).SkipWhile(layer => layer.Trim() == "default"),
                        ])
                    )
                )
            ),
        ];
        problems.ThrowIfAny();
        return [.. read.OfType<Alternative>()];
    }

    private string[] Layers(ParseResult parsed) =>
        [
            .. parsed.GetValue(overdispersion) ? ["overdispersed"] : Array.Empty<string>(),
            .. (parsed.GetValue(prior) ?? []).SelectMany(PriorFiles.Split),
        ];
}
