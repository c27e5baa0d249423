namespace FrbBayes.Reporting.Pages;

/// <summary>A table of plain text. Each format does its own escaping.</summary>
/// <param name="Caption">What it shows.</param>
/// <param name="Headers">One for each column; a line break parts a header's two lines.</param>
/// <param name="Rows">The cells.</param>
/// <param name="Notes">Sentences to go under it.</param>
internal sealed record TextTable(
    string Caption,
    string[] Headers,
    IReadOnlyList<string[]> Rows,
    params IReadOnlyList<string> Notes
)
{
    /// <summary>How many columns, from the first, hold names rather than numbers.</summary>
    public int NameColumns { get; init; } = 1;

    /// <summary>Drops the columns of numbers in which nothing exists.</summary>
    public TextTable WithoutEmptyColumns()
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, Headers.Length)
                .Where(i => i < NameColumns || Rows.Any(row => row[i] is not (Prose.Absent or ""))),
        ];
        return this with
        {
            Headers = [.. kept.Select(i => Headers[i])],
            Rows = [.. Rows.Select(row => kept.Select(i => row[i]).ToArray())],
        };
    }
}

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

    public static IEnumerable<string> CutNote(int shown, int all, string which) =>
        shown < all ? [$"These are the {shown} {which}, of {((long)all).Grouped()}; the JSON has them all."] : [];
}
