using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>The result of <c>Analysis.Compare</c>.</summary>
public sealed class CompareResult : AnalysisResult
{
    internal CompareResult(Study study)
        : base("compare", study) { }

    /// <summary>The alternatives in the order given, each against the first.</summary>
    public IReadOnlyList<ComparedModel> Models { get; internal init; } = [];

    /// <summary>Whether the conclusions depend on the prior, in plain sentences.</summary>
    public IReadOnlyList<string> Verdict { get; internal init; } = [];
}

/// <summary>One alternative in a comparison.</summary>
public sealed class ComparedModel
{
    internal ComparedModel(IModel model, PosteriorReport report)
    {
        Model = model;
        Report = report;
        Parameters = report.Parameters;
    }

    /// <summary>Its name.</summary>
    public string Name => Model.Parameters.Choice.Name;

    /// <summary>Each parameter's prior, as a prior file would state it.</summary>
    public IReadOnlyDictionary<string, string> Priors => Model.Parameters.DescribePriors();

    /// <summary>ln of the marginal likelihood; null under an improper prior.</summary>
    public double? LogEvidence => Source.Evidence?.Value;

    /// <summary>Its numerical error.</summary>
    public double? LogEvidenceError => Source.Evidence?.Error;

    /// <summary>"quadrature" or "bridge".</summary>
    public string? EvidenceMethod => Source.EvidenceMethod;

    /// <summary>Its log evidence less the first alternative's.</summary>
    public double? LogBayesFactor { get; internal init; }

    /// <summary>How that would move if a flat prior that the two do not share were narrower or wider.</summary>
    public IReadOnlyList<WidthSensitivity> WidthSensitivities { get; internal init; } = [];

    /// <summary>The leave-one-group-out predictive score: higher predicts better.</summary>
    public double? ElpdLoo { get; internal init; }

    /// <summary>Its standard error, from the scatter among groups.</summary>
    public double? ElpdLooSe { get; internal init; }

    /// <summary>Its score less the first alternative's.</summary>
    public double? ElpdDifference { get; internal init; }

    /// <summary>The standard error of that difference, group by group.</summary>
    public double? ElpdDifferenceSe { get; internal init; }

    /// <summary>The free parameters.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters { get; }

    /// <summary>
    /// How far each median or fixed value lies from the first alternative's median, in that posterior's standard deviations
    /// (of the logarithm, for a logarithmic parameter).
    /// </summary>
    public IReadOnlyDictionary<string, double> Shifts { get; internal init; } = new Dictionary<string, double>();

    internal IModel Model { get; }

    internal PosteriorReport Report { get; }

    internal Posterior Source => Report.Source;

    internal bool HasPriorConflict { get; init; }
}

/// <summary>The change in a log Bayes factor when one flat prior changes its width.</summary>
public sealed class WidthSensitivity
{
    internal WidthSensitivity() { }

    /// <summary>The alternative whose prior changes: this one or the first.</summary>
    public string Model { get; internal init; } = "";

    /// <summary>The parameter whose prior changes.</summary>
    public string Parameter { get; internal init; } = "";

    /// <summary>With the prior half as wide, around the posterior's median.</summary>
    public double? Half { get; internal init; }

    /// <summary>With the prior twice as wide.</summary>
    public double? Twice { get; internal init; }
}
