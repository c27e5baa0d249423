using static FrbBayes.Reporting.Pages.CoverageVerdict;

namespace FrbBayes.Reporting.Pages;

/// <summary>Simulations: one data set, the coverage of intervals, and the ranks of a sampler.</summary>
internal static class CalibrationPages
{
    public static Page Of(SimulationResult result) =>
        new(
            $"Simulated {Page.DataOf(result)}",
            [
                $"The truth is {Truth(result.Truth)}, under which the {result.Study.Data.RowNoun}s with a known time expect "
                    + $"{result.ExpectedBursts.Show()} bursts. The seed is {result.Seed}.",
            ],
            [],
            []
        );

    public static Page Of(CoverageResult result) =>
        new(
            $"Coverage of {result.Level.Percent()} intervals in {Prose.Count(result.Replicates, "replicate")} of "
                + $"{Prose.Count(result.Data.Surveys, result.Study.Data.RowNoun)}",
            [
                $"The truth is {Truth(result.Truth)}, and a replicate holds {result.MeanBursts.Show()} bursts on average. "
                    + $"{result.Fitted.Grouped()} were fitted and {result.NoDetections.Grouped()} had no "
                    + $"detections (seed {result.Seed}).",
                .. CoverageVerdict.Of(result),
            ],
            [.. result.Models.Select(Coverage)],
            [.. result.Models.Select(model => new NamedPriors(model.Name, model.Priors))]
        );

    public static Page Of(RankResult result) =>
        new(
            $"Simulation-based calibration of {result.Sampler} in {Prose.Count(result.Replicates, "replicate")}",
            [
                result.Calibrated
                    ? "The sampler is calibrated: every parameter's ranks stay inside the 99% band."
                    : "The sampler is NOT calibrated: the ranks of "
                        + $"{Prose.List(result.Ranks.Where(pair => !pair.Value.Uniform).Select(pair => pair.Key))} leave the "
                        + "99% band. "
                        + "Raise --draws, so that the ranked draws are independent, or use another sampler.",
            ],
            [
                new TextTable(
                    "The truth's rank among 99 posterior draws",
                    ["", "largest gap from\nuniform ECDF", "p-value", "verdict"],
                    [
                        .. result.Ranks.Select(pair =>
                            new[]
                            {
                                pair.Key,
                                pair.Value.EcdfDifference.Max(Math.Abs).Decimals(4),
                                pair.Value.PValue.Show(2),
                                pair.Value.Uniform ? "uniform" : "not uniform",
                            }
                        ),
                    ],
                    $"{result.Fitted.Grouped()} replicates were ranked, {result.NoDetections.Grouped()} of "
                        + $"them without detections (seed {result.Seed})."
                ),
            ],
            [new("", result.Priors)]
        );

    private static string Truth(IReadOnlyDictionary<string, double> truth) =>
        Prose.List(truth.Select(pair => $"{pair.Key} = {pair.Value.Plain()}"), 9);

    private static TextTable Coverage(CalibratedModel model) =>
        new TextTable(
            $"Fitted with {model.Name}",
            ["", "interval", "coverage", "too\nlow", "too\nhigh", "median\nwidth", "median\nbias", "mean\nbias", "no\ninterval"],
            [
                .. model.Parameters.SelectMany(pair =>
                    pair.Value.Intervals.All.Where(kind => kind.Value is not null)
                        .Select(
                            (kind, i) =>
                            {
                                IntervalCalibration found = kind.Value!;
                                Bias? bias = kind.Kind == "posterior" ? pair.Value.PosteriorBias : pair.Value.MleBias;
                                return new[]
                                {
                                    i == 0 ? pair.Key : "",
                                    kind.Kind,
                                    $"{Share(found.Coverage)} ± {(100 * found.CoverageError).Decimals(1)}",
                                    Share(found.TooLow),
                                    Share(found.TooHigh),
                                    found.MedianWidth.Show(),
                                    (bias?.Median).Show(2),
                                    (bias?.Mean).Show(2),
                                    found.Missing > 0 ? $"{found.Missing}" : "",
                                };
                            }
                        )
                ),
            ],
            "Too low means that the whole interval lay below the truth. Bias is of the maximum-likelihood estimate, or of "
                + "the posterior median. Coverage is among the replicates that gave an interval."
        )
        {
            NameColumns = 2,
        }.WithoutEmptyColumns();
}
