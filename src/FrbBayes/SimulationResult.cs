using System.Text.Json.Serialization;
using FrbBayes.Analyses.Common;
using FrbBayes.Analyses.Simulate;

namespace FrbBayes;

/// <summary>
/// The result of <c>Analysis.Simulate</c>. Its <see cref="AnalysisResult.Data"/> describes the simulated set.
/// </summary>
public sealed class SimulationResult : AnalysisResult
{
    internal SimulationResult(Study study, Simulation simulation)
        : base("simulate", study)
    {
        Observations = simulation.Data;
        Truth = simulation.Truth;
        ExpectedBursts = simulation.ExpectedBursts;
    }

    /// <summary>The data that were given, with new bursts.</summary>
    [JsonIgnore]
    public Observations Observations { get; }

    /// <summary>The same, where those data were surveys.</summary>
    [JsonIgnore]
    public Dataset Simulated =>
        Observations as Dataset
        ?? throw new InvalidOperationException($"These are not surveys. Read {nameof(Observations)} instead.");

    /// <summary>The values that they were drawn under.</summary>
    public IReadOnlyDictionary<string, double> Truth { get; }

    /// <summary>The mean number of bursts in the surveys with a known time.</summary>
    public double ExpectedBursts { get; }

    internal override Observations Described => Observations;
}
