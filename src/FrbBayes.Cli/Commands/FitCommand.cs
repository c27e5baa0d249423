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

    protected override AnalysisResult Analyse(Invocation invocation, Subject subject)
    {
        (Observations data, Alternative priors, AnalysisSettings settings) = subject;
        ParseResult parsed = invocation.Parsed;
        if (Inputs.Data.IsDefault(parsed))
            invocation.Terminal.Note($"No data given, so using {DataFiles.Lawrence2017}, the table of Lawrence et al. (2017).");
        double[] fluxes = [.. (parsed.GetValue(rateAt) ?? []).Select(flux => Flag.ToFlux(rateAt, flux, data))];
        return invocation.Terminal.WithProgress("Sampling", progress =>
            Analysis.Fit(data, priors.Priors, settings with { RatesAt = fluxes, Progress = progress })
        );
    }
}
