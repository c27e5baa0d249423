namespace FrbBayes.Simulation;

/// <summary>One synthetic data set.</summary>
internal static class SimulationAnalysis
{
    public static SimulationResult Run(Study study, PriorSet priors)
    {
        var truth = new Truth(study, study.ModelOf(priors));
        var simulator = new Simulator(truth.Model, study.Data.Surveys, study.Settings.SimulatedFluxError);
        var simulated = new Dataset(simulator.Draw(truth.Theta, study.Random(Purpose.Simulation)), study.Data.Unit, [], []);
        return new SimulationResult(study, simulated, truth.Values) { ExpectedBursts = simulator.ExpectedBursts(truth.Theta) };
    }
}
