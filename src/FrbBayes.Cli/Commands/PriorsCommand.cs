using System.CommandLine;
using System.Text.Json.Nodes;
using FrbBayes.Cli.Output;
using FrbBayes.Files;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Cli.Commands;

internal sealed class PriorsCommand : Subcommand
{
    private readonly Argument<string?> name;

    public PriorsCommand()
        : base("priors", "List the bundled priors, or print one.", "priors", "priors default > mine.prior") =>
        name = With(
            new Argument<string?>("NAME")
            {
                Description = "The prior to print, as a prior file.",
                Arity = ArgumentArity.ZeroOrOne,
            }
        );

    public override void Run(Invocation invocation)
    {
        string? chosen = invocation.Parsed.GetValue(name);
        var texts = new OrderedDictionary<string, string>(
            (chosen is null ? PriorFiles.BundledNames : [chosen]).Select(each =>
                KeyValuePair.Create(each, PriorFiles.BundledText(each))
            )
        );
        if (invocation.Parsed.GetValue(Json))
        {
            var priors = new JsonObject(texts.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value)));
            invocation.Terminal.Out.Write(Terminal.Json(new JsonObject { ["priors"] = priors }));
        }
        else if (chosen is not null)
        {
            invocation.Terminal.Out.Write(texts[chosen]);
        }
        else
        {
            invocation.Terminal.Show(
                new Page(
                    "Bundled priors",
                    ["Use one with --prior NAME. Each is laid over default, and naming a parameter switches its term on."],
                    [
                        .. texts.Select(pair => new TextTable(
                            pair.Key,
                            [],
                            [],
                            pair.Value.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                        )),
                    ]
                )
            );
        }
    }
}
