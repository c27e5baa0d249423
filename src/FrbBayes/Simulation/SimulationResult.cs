using System.Text.Json.Serialization;

namespace FrbBayes;

/// <summary>
/// The result of <see cref="Analysis.Simulate"/>. Its <see cref="AnalysisResult.Data"/> describes the simulated set.
/// </summary>
public sealed class SimulationResult : AnalysisResult
{
    internal SimulationResult(Study study, Dataset simulated, IReadOnlyDictionary<string, double> truth)
        : base("simulate", study) => (Simulated, Truth) = (simulated, truth);

    /// <summary>The same surveys with new bursts.</summary>
    [JsonIgnore]
    public Dataset Simulated { get; }

    /// <summary>The values that they were drawn under.</summary>
    public IReadOnlyDictionary<string, double> Truth { get; }

    /// <summary>The mean number of bursts in the surveys with a known time.</summary>
    public double ExpectedBursts { get; internal init; }

    internal override Dataset Described => Simulated;
}
