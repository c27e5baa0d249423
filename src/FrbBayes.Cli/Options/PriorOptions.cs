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
            Description = "A prior as for --prior, several joined by commas, or a saved fit. " + description,
            Arity = ArgumentArity.ZeroOrMore,
        };

    /// <summary>The options' priors, over a saved fit's or the default, and named after them.</summary>
    public Alternative Read(ParseResult parsed, SavedFit? fit) =>
        new(Layers(parsed) is { Length: > 0 } layers ? string.Join(", ", layers) : "default", Over(fit, Layers(parsed)));

    /// <summary>An alternative, laid over those. "default" adds nothing, so that it does not undo them.</summary>
    public PriorSet Read(ParseResult parsed, SavedFit? fit, string alternative) =>
        Over(fit, [.. Layers(parsed), .. PriorFiles.Split(alternative).SkipWhile(layer => layer.Trim() == "default")]);

    private static PriorSet Over(SavedFit? fit, string[] layers) => fit?.PriorsUnder(layers) ?? PriorFiles.Read(layers);

    private string[] Layers(ParseResult parsed) =>
        [
            .. parsed.GetValue(overdispersion) ? ["overdispersed"] : Array.Empty<string>(),
            .. (parsed.GetValue(prior) ?? []).SelectMany(PriorFiles.Split),
        ];
}
