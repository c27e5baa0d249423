using FrbBayes.Cli.Options;

namespace FrbBayes.Cli.Commands;

internal sealed class SimulateCommand : AnalysisCommand
{
    private readonly TruthOption truth;

    public SimulateCommand()
        : base(
            "simulate",
            "A synthetic data folder with the same surveys and new bursts.",
            null,
            "simulate lawrence2017 --out mock",
            "simulate surveys.csv --truth a=2000 --truth b=1.5 --truth scatter=0.5 --seed 1 --out mock"
        )
    {
        truth = new TruthOption(this);
        Out.Required = true;
    }

    protected override AnalysisResult Analyse(Invocation invocation, Subject subject)
    {
        (Observations data, Alternative priors, AnalysisSettings settings) = subject;
        settings = settings with
        {
            Truth = truth.Read(invocation.Parsed),
            SimulatedFluxError = Inputs.Data.FluxError(invocation.Parsed),
        };
        return invocation.Terminal.WithProgress("Simulating", _ => Analysis.Simulate(data, priors.Priors, settings));
    }
}
