namespace FrbBayes.Cli.Commands;

internal sealed class CheckCommand()
    : AnalysisCommand(
        "check",
        "Whether the model fits, and which groups and bursts drive the result.",
        ExactOrNuts,
        "check lawrence2017",
        "check my-data --overdispersion --out results/check"
    )
{
    protected override AnalysisResult Analyse(
        Invocation invocation,
        Observations data,
        Alternative priors,
        AnalysisSettings settings
    ) =>
        invocation.Terminal.WithProgress("Checking", progress =>
            Analysis.Check(data, priors.Priors, settings with { Progress = progress })
        );
}
