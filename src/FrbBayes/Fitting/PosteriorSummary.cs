using FrbBayes.Fitting;

namespace FrbBayes;

/// <summary>A posterior, its evidence and its diagnostics.</summary>
public sealed class PosteriorSummary
{
    internal PosteriorSummary(Posterior source, IReadOnlyDictionary<string, ParameterSummary> parameters) =>
        (Source, Parameters) = (source, parameters);

    /// <summary>The sampler that ran.</summary>
    public string Sampler => Source.SamplerName;

    /// <summary>The seed, given or chosen.</summary>
    public long Seed { get; internal init; }

    /// <summary>The number of chains.</summary>
    public int Chains => Source.Chains.Count;

    /// <summary>The draws kept from each.</summary>
    public int DrawsPerChain => Source.Chains.DrawsPerChain;

    /// <summary>ln of the marginal likelihood; null under an improper prior.</summary>
    public double? LogEvidence => Source.Evidence?.Value;

    /// <summary>Its numerical error: a bound for quadrature, and a standard error for bridge sampling.</summary>
    public double? LogEvidenceError => Source.Evidence?.Error;

    /// <summary>"quadrature" or "bridge".</summary>
    public string? EvidenceMethod => Source.EvidenceMethod;

    /// <summary>Divergent trajectories after warm-up.</summary>
    public int Divergences => Source.Chains.Divergences;

    /// <summary>Steps rejected because the density was NaN.</summary>
    public int NanSteps => Source.Chains.NanSteps;

    /// <summary>
    /// Whether every R-hat is at most 1.01 and every effective size at least 400, and under one trajectory in 10,000 diverged.
    /// </summary>
    public bool Converged =>
        Source.IsExact || (Divergences < 1e-4 * Source.Chains.Total && Parameters.Values.All(parameter => parameter.HasMixed));

    /// <summary>The free parameters.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters { get; }

    /// <summary>Under overdispersion, each group's rate over the common one.</summary>
    public IReadOnlyList<GroupMultiplier> Multipliers { get; internal init; } = [];

    internal Posterior Source { get; }

    /// <summary>Every draw of a free parameter, chain after chain.</summary>
    public ReadOnlyMemory<double> Draws(string parameter) =>
        Source.Draws(
            Source.Model.Free.FirstOrDefault(free => free.Name == parameter)
                ?? throw new KeyNotFoundException($"'{parameter}' is not a free parameter.")
        );
}

/// <summary>
/// One parameter's marginal posterior. Under quadrature the diagnostics describe the draws, and the rest is exact.
/// </summary>
public sealed class ParameterSummary
{
    internal const double LargestRHat = 1.01,
        FewestEffectiveDraws = 400;

    internal ParameterSummary() { }

    /// <summary>The mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The standard deviation.</summary>
    public double Sd { get; internal init; }

    /// <summary>The median.</summary>
    public double Median { get; internal init; }

    /// <summary>The equal-tailed interval.</summary>
    public Interval Interval { get; internal init; }

    /// <summary>The shortest interval.</summary>
    public Interval Hdi { get; internal init; }

    /// <summary>The effective number of draws in the bulk.</summary>
    public double? EssBulk { get; internal init; }

    /// <summary>The effective number in the tails.</summary>
    public double? EssTail { get; internal init; }

    /// <summary>Rank-normalised split R-hat.</summary>
    public double? RHat { get; internal init; }

    /// <summary>The Monte Carlo error of the draws' mean.</summary>
    public double? McseMean { get; internal init; }

    internal bool HasMixed => RHat <= LargestRHat && EssBulk >= FewestEffectiveDraws && EssTail >= FewestEffectiveDraws;
}

/// <summary>The posterior of one group's rate multiplier.</summary>
public sealed class GroupMultiplier
{
    internal GroupMultiplier() { }

    /// <summary>The group.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The median.</summary>
    public double Median { get; internal init; }

    /// <summary>The equal-tailed interval.</summary>
    public Interval Interval { get; internal init; }
}
