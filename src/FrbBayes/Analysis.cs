using System.Diagnostics.CodeAnalysis;
using FrbBayes.Analyses.Calibrate;
using FrbBayes.Analyses.Check;
using FrbBayes.Analyses.Common;
using FrbBayes.Analyses.Compare;
using FrbBayes.Analyses.Evaluate;
using FrbBayes.Analyses.Fit;
using FrbBayes.Analyses.Plan;
using FrbBayes.Analyses.Simulate;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using FrbBayes.Population;
using FrbBayes.Repeaters;
using FrbBayes.Sky;

namespace FrbBayes;

/// <summary>
/// The analyses, as the command line runs them. Each throws <see cref="InputException"/> for data, priors or settings that it
/// cannot use, and <see cref="InferenceException"/> for a posterior that cannot be integrated.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their required parameters.")]
[SuppressMessage("ApiDesign", "RS0027", Justification = "The same.")]
public static class Analysis
{
    /// <summary>Every model. If two serve the same data and priors, the later one is taken.</summary>
    internal static IReadOnlyList<IModelKind> Models { get; } = [new SkyKind(), new PopulationKind(), new SourceKind()];

    /// <summary>Maximum likelihood and the posterior, side by side.</summary>
    public static FitResult Fit(Observations data, PriorSet priors, AnalysisSettings? settings = null) =>
        FitAnalysis.Run(StudyOf(data, priors, settings), priors.Choice);

    /// <inheritdoc cref="Fit(Observations, PriorSet, AnalysisSettings)"/>
    public static FitResult Fit(Dataset data, PriorSet priors, AnalysisSettings? settings = null) =>
        Fit((Observations)data, priors, settings);

    /// <summary>Priors and models against the first of them.</summary>
    public static CompareResult Compare(
        Observations data,
        IReadOnlyList<Alternative> alternatives,
        AnalysisSettings? settings = null
    ) => Timing.Measure(() => CompareAnalysis.Run(StudyOf(data, alternatives, settings), ChoicesOf(alternatives)));

    /// <inheritdoc cref="Compare(Observations, IReadOnlyList{Alternative}, AnalysisSettings)"/>
    public static CompareResult Compare(
        Dataset data,
        IReadOnlyList<Alternative> alternatives,
        AnalysisSettings? settings = null
    ) => Compare((Observations)data, alternatives, settings);

    /// <summary>Whether the model fits, and which groups and bursts drive the result.</summary>
    public static CheckResult Check(Observations data, PriorSet priors, AnalysisSettings? settings = null) =>
        Timing.Measure(() => CheckAnalysis.Run(StudyOf(data, priors, settings), priors.Choice));

    /// <inheritdoc cref="Check(Observations, PriorSet, AnalysisSettings)"/>
    public static CheckResult Check(Dataset data, PriorSet priors, AnalysisSettings? settings = null) =>
        Check((Observations)data, priors, settings);

    /// <summary>What <paramref name="planned"/> observations, of the data's kind and in the data's unit, would detect.</summary>
    public static PlanResult Plan(Observations data, PriorSet priors, Observations planned, AnalysisSettings? settings = null) =>
        Timing.Measure(() => PlanAnalysis.Run(StudyOf(data, priors, settings), priors.Choice, planned));

    /// <summary>What the <paramref name="planned"/> surveys would detect. Their thresholds are in the data's unit.</summary>
    public static PlanResult Plan(
        Dataset data,
        PriorSet priors,
        IReadOnlyList<Survey> planned,
        AnalysisSettings? settings = null
    ) => Plan(data, priors, new Dataset(planned, data.Unit), settings);

    /// <summary>The log-likelihood at each point and, if <paramref name="withCounts"/>, each group's expected count.</summary>
    /// <param name="data">The observations.</param>
    /// <param name="priors">They pick the model, and hold its fixed parameters.</param>
    /// <param name="points">For each free parameter, its value at every point.</param>
    /// <param name="settings">Only the pivot and the threads matter.</param>
    /// <param name="withCounts">Whether to give the counts.</param>
    public static EvaluationResult Evaluate(
        Observations data,
        PriorSet priors,
        IReadOnlyDictionary<string, double[]> points,
        AnalysisSettings? settings = null,
        bool withCounts = true
    ) => EvaluationAnalysis.Run(StudyOf(data, priors, (settings ?? new()) with { Seed = 0 }), priors.Choice, points, withCounts);

    /// <summary>The redshifts of further <paramref name="bursts"/>, under the posterior of a fit of the population.</summary>
    public static RedshiftResult Redshifts(FitResult fit, Dataset bursts) =>
        fit.Posterior is { } posterior
            ? new(fit.Model, posterior.Source.Thetas, fit.Warnings, bursts, fit.Study.Settings)
            : throw new InputException("A redshift needs a posterior. Fit again without --sampler none.");

    /// <summary>New bursts for the same observations, under <see cref="AnalysisSettings.Truth"/>.</summary>
    public static SimulationResult Simulate(Observations data, PriorSet priors, AnalysisSettings? settings = null) =>
        Timing.Measure(() => Simulate(StudyOf(data, priors, settings), priors.Choice));

    /// <inheritdoc cref="Simulate(Observations, PriorSet, AnalysisSettings)"/>
    public static SimulationResult Simulate(Dataset data, PriorSet priors, AnalysisSettings? settings = null) =>
        Simulate((Observations)data, priors, settings);

    /// <summary>How often each kind of interval covers <see cref="AnalysisSettings.Truth"/>, under each alternative.</summary>
    public static CoverageResult Calibrate(
        Observations data,
        IReadOnlyList<Alternative> alternatives,
        AnalysisSettings? settings = null
    ) => (CoverageResult)Timing.Measure(() => ExperimentOn(data, alternatives, settings, ranks: false).RunAll());

    /// <inheritdoc cref="Calibrate(Observations, IReadOnlyList{Alternative}, AnalysisSettings)"/>
    public static CoverageResult Calibrate(
        Dataset data,
        IReadOnlyList<Alternative> alternatives,
        AnalysisSettings? settings = null
    ) => Calibrate((Observations)data, alternatives, settings);

    /// <summary>Simulation-based calibration: whether the sampler's ranks are uniform for truths drawn from the prior.</summary>
    public static RankResult CalibrateRanks(Observations data, PriorSet priors, AnalysisSettings? settings = null) =>
        (RankResult)Timing.Measure(() => ExperimentOn(data, [new Alternative("", priors)], settings, ranks: true).RunAll());

    /// <inheritdoc cref="CalibrateRanks(Observations, PriorSet, AnalysisSettings)"/>
    public static RankResult CalibrateRanks(Dataset data, PriorSet priors, AnalysisSettings? settings = null) =>
        CalibrateRanks((Observations)data, priors, settings);

    internal static Experiment ExperimentOn(
        Observations data,
        IReadOnlyList<Alternative> alternatives,
        AnalysisSettings? settings,
        bool ranks
    ) =>
        !ranks ? new CoverageExperiment(StudyOf(data, alternatives, settings), ChoicesOf(alternatives))
        : alternatives is [var only] ? new RankExperiment(StudyOf(data, only.Priors, settings), only.Priors.Choice)
        : throw new InputException("--sbc tests one prior at a time. Give one alternative.");

    internal static Study StudyOf(Observations data, PriorSet priors, AnalysisSettings? settings) =>
        new(data, Models.Pick(data, [priors.Choice]), settings);

    private static Study StudyOf(Observations data, IReadOnlyList<Alternative> alternatives, AnalysisSettings? settings) =>
        new(data, Models.Pick(data, ChoicesOf(alternatives)), settings);

    private static ModelChoice[] ChoicesOf(IEnumerable<Alternative> alternatives) =>
        [.. alternatives.Select(one => one.Priors.Choice with { Name = one.Name, IsOptional = one.IsOptional })];

    private static SimulationResult Simulate(Study study, ModelChoice choice) =>
        new(study, SimulationAnalysis.Run(study, choice));
}
