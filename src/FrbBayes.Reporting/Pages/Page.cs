namespace FrbBayes.Reporting.Pages;

/// <summary>A result as a person reads it. The terminal, the HTML report and LaTeX all show the same page.</summary>
/// <param name="title">The analysis and its data.</param>
/// <param name="answer">The conclusion, in a sentence or a few.</param>
/// <param name="tables">The numbers.</param>
public sealed class Page(string title, IReadOnlyList<string> answer, IReadOnlyList<TextTable> tables)
{
    /// <summary>Longer tables are cut to their most telling rows; the JSON has them all.</summary>
    internal const int MostRows = 30;

    internal Page(string title, IReadOnlyList<string> answer, IReadOnlyList<TextTable> tables, IReadOnlyList<NamedPriors> priors)
        : this(title, answer, tables) => Priors = priors;

    /// <summary>The analysis and its data.</summary>
    public string Title => title;

    /// <summary>The conclusion, in a sentence or a few.</summary>
    public IReadOnlyList<string> Answer => answer;

    /// <summary>The numbers.</summary>
    public IReadOnlyList<TextTable> Tables => tables;

    internal IReadOnlyList<NamedPriors> Priors { get; } = [];

    /// <summary>Any analysis's result as a page.</summary>
    public static Page Of(AnalysisResult result) =>
        result switch
        {
            FitResult fit => FitPage.Of(fit),
            CompareResult comparison => ComparePage.Of(comparison),
            CheckResult check => CheckPage.Of(check),
            PlanResult plan => PlanPage.Of(plan),
            CoverageResult coverage => CalibrationPages.Of(coverage),
            RankResult ranks => CalibrationPages.Of(ranks),
            EvaluationResult evaluation => EvaluationPage.Of(evaluation),
            RedshiftResult redshifts => RedshiftPage.Of(redshifts),
            SimulationResult simulation => CalibrationPages.Of(simulation),
            _ => throw new ArgumentOutOfRangeException(nameof(result)),
        };

    /// <summary>Sets the symbols in this page's text.</summary>
    internal Typesetter TypesetterFor(AnalysisResult result) =>
        new(new Symbols(result), [.. Priors.SelectMany(model => model.Priors.Keys)]);

    internal static string DataOf(AnalysisResult result) =>
        $"{Prose.Count(result.Data.Bursts, "burst")} in {Prose.Count(result.Data.Surveys, result.Study.Data.RowNoun)}";

    internal static string CountRange(Interval counts) =>
        counts.Width == 0 ? counts.Low.Decimals(0) : $"{counts.Low.Decimals(0)} to {counts.High.Decimals(0)}";

    internal static IEnumerable<string> CutNote(int shown, int all, string which) =>
        shown < all ? [$"These are the {shown} {which}, of {all.Grouped()}; the JSON has them all."] : [];
}

/// <summary>One model's priors as text, under its name if there are several models.</summary>
internal sealed record NamedPriors(string Model, IReadOnlyDictionary<string, string> Priors);
