using FrbBayes.Analyses.Common;
using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>The result of <c>Analysis.Evaluate</c>.</summary>
public sealed class EvaluationResult : AnalysisResult
{
    internal EvaluationResult(Study study, IModel model)
        : base("evaluate", study) => Model = model;

    /// <summary>Each parameter's prior, as a prior file would state it. They pick the model, and do not enter ln L.</summary>
    public IReadOnlyDictionary<string, string> Priors => Model.Parameters.DescribePriors();

    /// <summary>In table order.</summary>
    public IReadOnlyList<ObservedGroup> Groups => [.. Model.Groups.Select(group => new ObservedGroup(group.Name, group.Bursts))];

    /// <summary>In the order given.</summary>
    public IReadOnlyList<EvaluatedPoint> Points { get; internal init; } = [];

    internal IModel Model { get; }
}

/// <summary>A survey or a session, or several that share a group.</summary>
/// <param name="Name">As the table first spells it.</param>
/// <param name="Observed">The bursts seen in a known time; all of them, if it has none.</param>
public sealed record ObservedGroup(string Name, int Observed);

/// <summary>The model at one set of values.</summary>
public sealed class EvaluatedPoint
{
    internal EvaluatedPoint(IReadOnlyDictionary<string, double> values) => Values = values;

    /// <summary>Each free parameter's.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>ln L, as a fit reports it at its maximum. It is −∞ where the data are impossible.</summary>
    public double LogLikelihood { get; internal init; }

    /// <summary>The mean count of each group, or NaN for one of unknown time. Null if counts were not asked for.</summary>
    public IReadOnlyDictionary<string, double>? Expected { get; internal init; }
}
