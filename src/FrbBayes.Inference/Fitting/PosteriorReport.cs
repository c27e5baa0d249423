using FrbBayes.Inference.Samplers;

namespace FrbBayes.Inference.Fitting;

/// <summary>A region of the posterior that a deep trough parts from the rest.</summary>
/// <param name="Weight">Its share of the draws.</param>
/// <param name="Medians">Each free parameter's median within it.</param>
public sealed record PosteriorMode(double Weight, IReadOnlyDictionary<string, double> Medians);

/// <summary>Why the draws lack some of the posterior.</summary>
public enum MissedMass
{
    /// <summary>No check finds that they do.</summary>
    None,

    /// <summary>The search has not seen every mode.</summary>
    UnseenModes,

    /// <summary>The likelihood is not a number beside the draws.</summary>
    Undefined,

    /// <summary>Another method finds mass where the chains went too seldom.</summary>
    Unvisited,
}

/// <summary>A posterior in numbers, and whether to believe them.</summary>
public sealed class PosteriorReport
{
    // Stan asks for none. One in 10,000 allows for a stray in a long run, and hides no tail that an interval reaches.
    private const double MostDivergentShare = 1e-4;

    internal PosteriorReport(Posterior posterior)
    {
        Source = posterior;
        IReadOnlyList<Parameter> free = posterior.Problem.Free;
        Chains chains = posterior.Chains;
        Evidence = posterior.Evidence;

        ParameterSummary[] summaries = Workers.Map(free.Count, posterior.Settings.Threads, i =>
            posterior[free[i]].Summarise(posterior.Settings.Level)
        );
        Parameters = new OrderedDictionary<string, ParameterSummary>(
            free.Zip(summaries, (p, own) => KeyValuePair.Create(p.Name, own))
        );
        Modes = free.Count > 0 ? SeparateModes.Of(posterior, summaries.Min(summary => summary.EssBulk ?? 0)) : [];
        if (free.Count > 0 && posterior.Settings.CrossChecks)
            (MissedMass, Disagreement) = new CrossCheck(posterior, Parameters).Disagreement();

        bool haveMixed = chains.Divergences < MostDivergentShare * chains.Total && summaries.All(summary => summary.HasMixed);
        Converged = Disagreement is null && (posterior.IsExact || haveMixed);
    }

    /// <summary>The posterior itself, with its draws.</summary>
    public Posterior Source { get; }

    /// <summary>The free parameters.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters { get; }

    /// <summary>ln of the marginal likelihood; null under an improper prior, or with too few draws.</summary>
    public LogEvidence? Evidence { get; }

    /// <summary>Separate modes, heaviest first. It is empty unless there are at least two.</summary>
    public IReadOnlyList<PosteriorMode> Modes { get; }

    /// <summary>What an independent check found that the draws lack, in words; null if it found nothing.</summary>
    public string? Disagreement { get; }

    /// <summary>The kind of that <see cref="Disagreement"/>.</summary>
    public MissedMass MissedMass { get; }

    /// <summary>
    /// Whether no independent check disagrees and, for Markov chains, every R-hat is at most 1.01, every effective size at least
    /// 400, and under one trajectory in 10,000 diverged.
    /// </summary>
    public bool Converged { get; }
}
