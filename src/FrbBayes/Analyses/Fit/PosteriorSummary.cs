using FrbBayes.Inference.Fitting;

namespace FrbBayes;

/// <summary>A posterior, its evidence and its diagnostics.</summary>
public sealed class PosteriorSummary
{
    internal PosteriorSummary(PosteriorReport report) => Report = report;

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
    /// Whether no independent check disagrees and, for Markov chains, every R-hat is at most 1.01, every effective size at least
    /// 400, and under one trajectory in 10,000 diverged.
    /// </summary>
    public bool Converged => Report.Converged;

    /// <summary>The free parameters.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters => Report.Parameters;

    /// <summary>Separate modes, heaviest first. It is empty unless there are at least two.</summary>
    public IReadOnlyList<PosteriorMode> Modes => Report.Modes;

    /// <summary>Under overdispersion, each group's rate over the common one.</summary>
    public IReadOnlyList<GroupMultiplier> Multipliers { get; internal init; } = [];

    internal Posterior Source => Report.Source;

    internal PosteriorReport Report { get; }

    /// <summary>Every draw of a free parameter, chain after chain.</summary>
    public ReadOnlyMemory<double> Draws(string parameter) =>
        Parameters.ContainsKey(parameter)
            ? Source[parameter].Draws
            : throw new KeyNotFoundException($"'{parameter}' is not a free parameter.");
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
