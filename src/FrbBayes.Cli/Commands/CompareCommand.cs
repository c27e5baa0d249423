using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Files;

namespace FrbBayes.Cli.Commands;

internal sealed class CompareCommand : AnalysisCommand
{
    private readonly Argument<string[]> alternatives;
    private readonly Option<string[]> names;

    public CompareCommand()
        : base(
            "compare",
            "Priors and models against each other.",
            ExactOrNuts,
            "compare lawrence2017",
            "compare lawrence2017 default euclidean overdispersed euclidean,overdispersed",
            "compare my-data default mine.prior \"b = Normal(1.2, 0.3)\"",
            "compare results/plain results/broken"
        )
    {
        alternatives = With(PriorOptions.AlternativesArgument("Each is compared with the first. Without any, a bundled set."));
        names = With(Flag.Texts("--name", "NAME", "What to call each alternative, in order."));
    }

    protected override AnalysisResult Analyse(Invocation invocation, Subject subject)
    {
        ParseResult parsed = invocation.Parsed;
        IReadOnlyList<string> bundled = PriorFiles.BundledFor(subject.Data, subject.Priors.Priors);
        Alternative[] read = parsed.GetValue(alternatives) is { Length: > 0 } given
            ? Inputs.Alternatives(parsed, subject, given)
            : [.. Inputs.Alternatives(parsed, subject, bundled).Select(one => one with { IsOptional = true })];
        if (subject.Fit is not null && read[0].Name != "default")
            read = [subject.Priors with { Name = Inputs.Data.PathIn(parsed)! }, .. read];
        if (parsed.GetValue(names) is { Length: > 0 } own)
        {
            read = own.Length == read.Length && own.Distinct().Count() == own.Length
                ? [.. read.Zip(own, (alternative, name) => alternative with { Name = name })]
                : throw new InputException($"There are {read.Length} alternatives. Give --name a different name for each.");
        }

        return invocation.Terminal.WithProgress("Comparing", progress =>
            Analysis.Compare(subject.Data, read, subject.Settings with { Progress = progress })
        );
    }
}
