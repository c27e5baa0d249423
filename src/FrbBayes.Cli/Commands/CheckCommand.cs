using FrbBayes.Cli.Options;

namespace FrbBayes.Cli.Commands;

internal sealed class CheckCommand()
    : AnalysisCommand(
        "check",
        "Whether the model fits, and which groups and bursts drive the result.",
        ExactOrNuts,
        "check lawrence2017",
        "check my-data --overdispersion --out results/check",
        "check results"
    )
{
    protected override AnalysisResult Analyse(Invocation invocation, Subject subject) =>
        invocation.Terminal.WithProgress("Checking", progress =>
            Analysis.Check(subject.Data, subject.Priors.Priors, subject.Settings with { Progress = progress })
        );
}
