namespace FrbBayes.Reporting.Pages;

/// <summary>A result as a person reads it. The terminal, the HTML report and LaTeX all show the same page.</summary>
/// <param name="Title">The analysis and its data.</param>
/// <param name="Answer">The conclusion, in a sentence or a few.</param>
/// <param name="Tables">The numbers.</param>
/// <param name="Priors">Each model's name and priors.</param>
internal sealed record Page(
    string Title,
    IReadOnlyList<string> Answer,
    IReadOnlyList<TextTable> Tables,
    IReadOnlyList<(string Model, IReadOnlyDictionary<string, string> Priors)> Priors
)
{
    /// <summary>Longer tables are cut to their most telling rows; the JSON has them all.</summary>
    public const int MostRows = 30;

    public static Page Of(AnalysisResult result) =>
        result switch
        {
            FitResult fit => FitPage.Of(fit),
            CompareResult comparison => ComparePage.Of(comparison),
            CheckResult check => CheckPage.Of(check),
            PlanResult plan => PlanPage.Of(plan),
            CoverageResult coverage => CalibrationPages.Of(coverage),
            RankResult ranks => CalibrationPages.Of(ranks),
            SimulationResult simulation => CalibrationPages.Of(simulation),
            _ => throw new ArgumentOutOfRangeException(nameof(result)),
        };

    public static string DataOf(AnalysisResult result) =>
        $"{Prose.Count(result.Data.Bursts, "burst")} in {Prose.Count(result.Data.Surveys, "survey")}";

    public static string CountRange(Interval counts) => $"{counts.Low.Decimals(0)} to {counts.High.Decimals(0)}";

    public static IEnumerable<string> CutNote(int shown, int all, string which) =>
        shown < all ? [$"These are the {shown} {which}, of {all.Grouped()}; the JSON has them all."] : [];
}
