using System.Text.Json.Serialization;
using FrbBayes.Inference;

namespace FrbBayes;

/// <summary>A maximum-likelihood fit. It takes from the priors only which parameters exist and which are fixed.</summary>
public sealed class MleSummary
{
    internal MleSummary(double logLikelihood, IReadOnlyDictionary<string, ParameterEstimate> parameters)
    {
        LogLikelihood = logLikelihood;
        Parameters = parameters;
    }

    /// <summary>The maximum, without factorials.</summary>
    public double LogLikelihood { get; }

    /// <summary>The free parameters.</summary>
    public IReadOnlyDictionary<string, ParameterEstimate> Parameters { get; }

    /// <summary>Tests of each parameter's null value, such as b = 1.5 or a term's absence.</summary>
    public IReadOnlyList<LikelihoodRatioTest> Tests { get; internal init; } = [];
}

/// <summary>One parameter's maximum-likelihood estimate and intervals.</summary>
public sealed class ParameterEstimate
{
    internal ParameterEstimate() { }

    /// <summary>Null when the data do not single out a value.</summary>
    public double? Estimate { get; internal init; }

    /// <summary>The standard error from the Hessian, in the parameter's own units.</summary>
    public double? Se { get; internal init; }

    /// <summary>
    /// From the Hessian: symmetric in the logarithm for a logarithmic parameter, such as a, and linear otherwise.
    /// </summary>
    public Interval? Wald { get; internal init; }

    /// <summary>Where the profile log-likelihood has dropped by half the χ²₁ quantile. It spans all the regions.</summary>
    public Interval? Profile { get; internal init; }

    /// <summary>The separate parts of <see cref="Profile"/>, when it has gaps; null otherwise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Interval>? ProfileRegions { get; internal init; }

    /// <summary>The parametric bootstrap of Lawrence et al. (2017).</summary>
    public Interval? Bootstrap { get; internal set; }

    /// <summary>Whether the estimate is on the edge of the parameter's domain.</summary>
    public bool AtBound { get; internal init; }
}

/// <summary>A likelihood-ratio test of one parameter's value.</summary>
public sealed class LikelihoodRatioTest
{
    internal LikelihoodRatioTest() { }

    /// <summary>The parameter.</summary>
    public string Parameter { get; internal init; } = "";

    /// <summary>The value tested.</summary>
    public double Value { get; internal init; }

    /// <summary>Twice the drop in log-likelihood.</summary>
    public double Statistic { get; internal init; }

    /// <summary>From χ²₁, or from its 50:50 mixture with zero when the value is on the domain's edge.</summary>
    public double PValue { get; internal init; }
}
