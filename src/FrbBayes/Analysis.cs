using FrbBayes.Calibration;
using FrbBayes.Checking;
using FrbBayes.Comparing;
using FrbBayes.Fitting;
using FrbBayes.Planning;
using FrbBayes.Simulation;

namespace FrbBayes;

/// <summary>
/// The analyses, as the command line runs them. Each throws <see cref="InputException"/> for data, priors or settings that it
/// cannot use, and <see cref="InferenceException"/> for a posterior that cannot be integrated.
/// </summary>
public static class Analysis
{
    /// <summary>Maximum likelihood and the posterior, side by side.</summary>
    public static FitResult Fit(Dataset data, PriorSet priors, AnalysisSettings? settings = null) =>
        FitAnalysis.Run(new Study(data, settings), priors);

    /// <summary>Priors and models against the first of them.</summary>
    public static CompareResult Compare(
        Dataset data,
        IReadOnlyList<Alternative> alternatives,
        AnalysisSettings? settings = null
    ) => Timing.Measure(() => CompareAnalysis.Run(new Study(data, settings), alternatives));

    /// <summary>Whether the model fits, and which groups and bursts drive the result.</summary>
    public static CheckResult Check(Dataset data, PriorSet priors, AnalysisSettings? settings = null) =>
        Timing.Measure(() => CheckAnalysis.Run(new Study(data, settings), priors));

    /// <summary>What the <paramref name="planned"/> surveys would detect. Their thresholds are in the data's unit.</summary>
    public static PlanResult Plan(
        Dataset data,
        PriorSet priors,
        IReadOnlyList<Survey> planned,
        AnalysisSettings? settings = null
    ) => Timing.Measure(() => PlanAnalysis.Run(new Study(data, settings), priors, planned));

    /// <summary>New bursts for the same surveys, under <see cref="AnalysisSettings.Truth"/>.</summary>
    public static SimulationResult Simulate(Dataset data, PriorSet priors, AnalysisSettings? settings = null) =>
        Timing.Measure(() => SimulationAnalysis.Run(new Study(data, settings), priors));

    /// <summary>How often each kind of interval covers <see cref="AnalysisSettings.Truth"/>, under each alternative.</summary>
    public static CoverageResult Calibrate(
        Dataset data,
        IReadOnlyList<Alternative> alternatives,
        AnalysisSettings? settings = null
    ) => (CoverageResult)Timing.Measure(() => new CoverageExperiment(new Study(data, settings), alternatives).RunAll());

    /// <summary>Simulation-based calibration: whether the sampler's ranks are uniform for truths drawn from the prior.</summary>
    public static RankResult CalibrateRanks(Dataset data, PriorSet priors, AnalysisSettings? settings = null) =>
        (RankResult)Timing.Measure(() => new RankExperiment(new Study(data, settings), priors).RunAll());
}
