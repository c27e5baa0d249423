using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Files;

namespace FrbBayes.Cli.Commands;

internal sealed class FitCommand : AnalysisCommand
{
    private readonly Option<string[]> rateAt;

    public FitCommand()
        : base(
            "fit",
            "Maximum likelihood and the posterior, side by side.",
            "nuts",
            "fit",
            "fit lawrence2017 --overdispersion --rate-at 2 --out results",
            "fit synthetic-repeater --prior clustered",
            "fit surveys.csv --bursts bursts.csv --prior \"b = 1.5\" --json"
        )
    {
        rateAt = With(Flag.Texts("--rate-at", "S", "Also report the rate above this flux."));
    }

    protected override AnalysisResult Analyse(
        Invocation invocation,
        Observations data,
        Alternative priors,
        AnalysisSettings settings
    )
    {
        ParseResult parsed = invocation.Parsed;
        if (Data.IsDefault(parsed))
            invocation.Terminal.Note($"No data given, so using {DataFiles.Lawrence2017}, the table of Lawrence et al. (2017).");
        settings = settings with { RatesAt = [.. (parsed.GetValue(rateAt) ?? []).Select(flux => Flag.ToNumber(rateAt, flux))] };
        return invocation.Terminal.WithProgress("Sampling", progress =>
            Analysis.Fit(data, priors.Priors, settings with { Progress = progress })
        );
    }
}
