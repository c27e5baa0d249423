using FrbBayes.Fitting;

namespace FrbBayes;

/// <summary>The result of <see cref="Analysis.Check"/>.</summary>
public sealed class CheckResult : AnalysisResult
{
    internal CheckResult(Study study, Posterior source, IReadOnlyDictionary<string, ParameterSummary> parameters)
        : base("check", study) => (Source, Parameters) = (source, parameters);

    /// <summary>Each parameter's prior, as a prior file would state it.</summary>
    public IReadOnlyDictionary<string, string> Priors => Source.Model.DescribePriors();

    /// <summary>The posterior with every group.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters { get; }

    /// <summary>The groups, in table order.</summary>
    public IReadOnlyList<GroupCheck> Groups { get; internal init; } = [];

    /// <summary>The fluxes against the fitted survival function; null without any.</summary>
    public FluxTest? FluxTest { get; internal init; }

    /// <summary>The bursts whose removal moves the maximum-likelihood fit most, strongest first.</summary>
    public IReadOnlyList<BurstInfluence> InfluentialBursts { get; internal init; } = [];

    /// <summary>The outliers and what drives the result, in plain sentences.</summary>
    public IReadOnlyList<string> Findings { get; internal init; } = [];

    internal Posterior Source { get; }
}

/// <summary>How one group fits, and how much it matters. Counts are of its surveys with a known time.</summary>
public sealed class GroupCheck
{
    internal GroupCheck() { }

    /// <summary>The group.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its bursts; all of them, if it has no known time.</summary>
    public int Observed { get; internal init; }

    /// <summary>The posterior mean of its expected count; null without a known time.</summary>
    public double? Expected { get; internal init; }

    /// <summary>The posterior median of the same, which a heavy tail does not inflate.</summary>
    public double? MedianExpected { get; internal init; }

    /// <summary>The posterior predictive interval of its count. Under overdispersion the group draws a new multiplier.</summary>
    public Interval? Predicted { get; internal init; }

    /// <summary>The two-sided posterior predictive p-value: twice the smaller tail, each including the observed count.</summary>
    public double? PValue { get; internal init; }

    /// <summary>ln evidence with the group, less that without it.</summary>
    public double? ElpdLoo { get; internal init; }

    /// <summary>The posterior medians without it; null if that posterior is improper.</summary>
    public IReadOnlyDictionary<string, double>? Without { get; internal init; }

    /// <summary>"refit", or "reweighted" where that was checked to be safe.</summary>
    public string Method { get; internal init; } = "";
}

/// <summary>A Kolmogorov–Smirnov test of the fluxes against the fitted survival function.</summary>
public sealed class FluxTest
{
    internal FluxTest() { }

    /// <summary>The bursts tested.</summary>
    public int Bursts { get; internal init; }

    /// <summary>The largest gap between the empirical and the fitted function.</summary>
    public double Statistic { get; internal init; }

    /// <summary>Conservative, since the function was fitted to the same fluxes.</summary>
    public double PValue { get; internal init; }
}

/// <summary>What removing one burst does to the maximum-likelihood fit.</summary>
public sealed class BurstInfluence
{
    internal BurstInfluence() { }

    /// <summary>Its survey.</summary>
    public string Survey { get; internal init; } = "";

    /// <summary>Its name, if it has one.</summary>
    public string? Name { get; internal init; }

    /// <summary>Its recorded flux.</summary>
    public double Flux { get; internal init; }

    /// <summary>The parameter that moves most.</summary>
    public string Parameter { get; internal init; } = "";

    /// <summary>How far, in standard errors.</summary>
    public double Shift { get; internal init; }

    /// <summary>That parameter's estimate without the burst.</summary>
    public double EstimateWithout { get; internal init; }
}
