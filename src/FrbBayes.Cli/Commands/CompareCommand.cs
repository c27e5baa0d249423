using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Files;

namespace FrbBayes.Cli.Commands;

internal sealed class CompareCommand : AnalysisCommand
{
    private readonly Argument<string[]> alternatives;

    public CompareCommand()
        : base(
            "compare",
            "Priors and models against each other.",
            ExactOrNuts,
            "compare lawrence2017",
            "compare lawrence2017 default euclidean overdispersed euclidean,overdispersed",
            "compare my-data default mine.prior \"b = Normal(1.2, 0.3)\""
        ) =>
        alternatives = With(PriorOptions.AlternativesArgument("Each is compared with the first. Without any, a bundled set."));

    protected override AnalysisResult Analyse(
        Invocation invocation,
        Observations data,
        Alternative priors,
        AnalysisSettings settings
    )
    {
        ParseResult parsed = invocation.Parsed;
        Alternative[] read = parsed.GetValue(alternatives) is { Length: > 0 } given
            ? Priors.Read(parsed, given)
            : [.. Priors.Read(parsed, PriorFiles.BundledFor(data, priors.Priors)).Select(one => one with { IsOptional = true })];
        return invocation.Terminal.WithProgress("Comparing", progress =>
            Analysis.Compare(data, read, settings with { Progress = progress })
        );
    }
}
