using FrbBayes.Analyses.Common;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Simulate;

/// <summary>New bursts, the values that they were drawn under, and how many those values lead one to expect.</summary>
internal sealed record Simulation(Observations Data, IReadOnlyDictionary<string, double> Truth, double ExpectedBursts);

/// <summary>One synthetic data set.</summary>
internal static class SimulationAnalysis
{
    public static Simulation Run(Study study, ModelChoice choice)
    {
        study.Warn(UnusedOptions.OfSimulation(study.Settings));
        var truth = new Truth(study, study.ModelOf(choice), choice.Terms);
        ISimulator simulator = truth.Model.Simulator(study.Settings);
        Observations simulated = simulator.Draw(truth.Theta, study.Random(Purpose.Simulation));
        return new Simulation(simulated, truth.Values, simulator.ExpectedBursts(truth.Theta));
    }
}
