using FrbBayes.Analyses.Common;

namespace FrbBayes;

/// <summary>The result of <c>Analysis.CalibrateRanks</c>.</summary>
public sealed class RankResult : AnalysisResult
{
    internal RankResult(Study study, IReadOnlyDictionary<string, string> priors, IReadOnlyDictionary<string, RankSummary> ranks)
        : base("calibrate", study)
    {
        Priors = priors;
        Ranks = ranks;
    }

    /// <summary>Each parameter's prior, as a prior file would state it.</summary>
    public IReadOnlyDictionary<string, string> Priors { get; }

    /// <summary>The sampler under test.</summary>
    public string Sampler { get; internal init; } = "";

    /// <summary>The number of simulated data sets.</summary>
    public int Replicates { get; internal init; }

    /// <summary>How many were ranked.</summary>
    public int Fitted { get; internal init; }

    /// <summary>How many of them had no burst.</summary>
    public int NoDetections { get; internal init; }

    /// <summary>Whether every parameter's ranks are uniform. A correct sampler fails one run in a hundred.</summary>
    public bool Calibrated => Ranks.Values.All(ranks => ranks.Uniform);

    /// <summary>The ranks of each free parameter.</summary>
    public IReadOnlyDictionary<string, RankSummary> Ranks { get; }

    /// <summary>
    /// The half-width, at each point of <see cref="RankSummary.EcdfDifference"/>, of the band behind the verdict.
    /// </summary>
    public IReadOnlyList<double> Band { get; internal init; } = [];
}

/// <summary>Where the truth fell among 99 posterior draws, over all replicates.</summary>
public sealed class RankSummary
{
    internal RankSummary() { }

    /// <summary>The chance that uniform ranks stray as far.</summary>
    public double PValue { get; internal init; }

    /// <summary>Whether the ranks stay inside the band.</summary>
    public bool Uniform { get; internal init; }

    /// <summary>How many replicates had each rank, from 0 to 99.</summary>
    public IReadOnlyList<int> Counts { get; internal init; } = [];

    /// <summary>The share of ranks below each of 0 to 100, less the uniform share.</summary>
    public IReadOnlyList<double> EcdfDifference { get; internal init; } = [];
}
