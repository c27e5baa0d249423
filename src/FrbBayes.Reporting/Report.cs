using System.Text;
using FrbBayes.Population;
using FrbBayes.Repeaters;
using FrbBayes.Reporting.Drawing;
using FrbBayes.Reporting.Figures;
using FrbBayes.Reporting.Formats;
using FrbBayes.Reporting.Methods;
using FrbBayes.Reporting.Pages;
using FrbBayes.Reporting.Population;
using FrbBayes.Reporting.Repeaters;
using FrbBayes.Reporting.Sky;
using FrbBayes.Sky;

namespace FrbBayes.Reporting;

/// <summary>A result for people: figures, a self-contained HTML report, and its tables in LaTeX.</summary>
public static class Report
{
    /// <summary>The files by relative path: report.html, results.tex, and figures/ as PNG, SVG, PDF and CSV.</summary>
    /// <param name="result">Any analysis's result.</param>
    /// <param name="command">What reproduces it, to print in the report.</param>
    public static IReadOnlyDictionary<string, byte[]> Render(AnalysisResult result, string? command = null)
    {
        Page page = Page.Of(result);
        IModelReport own = ReportFor(result);
        FigureFiles[] figures = Draw(FiguresOf(result, own), result.Study.Settings.Threads);
        string html = HtmlReport.Render(result, page, figures, own, command);
        var files = new OrderedDictionary<string, byte[]>
        {
            ["report.html"] = Encoding.UTF8.GetBytes(html),
            ["results.tex"] = Encoding.UTF8.GetBytes(LatexTables.Render(page, result)),
        };
        foreach (FigureFiles figure in figures)
        {
            string name = figure.Figure.Name;
            files[$"figures/{name}.csv"] = figure.Csv;
            files[$"figures/{name}.png"] = figure.Png;
            files[$"figures/{name}.svg"] = figure.Svg;
            files[$"figures/{name}.pdf"] = figure.Pdf;
        }

        return files;
    }

    private static IModelReport ReportFor(AnalysisResult result) =>
        result.ModelKind switch
        {
            SkyKind => new SkyReport(result, (Dataset)result.Study.Data),
            PopulationKind => new PopulationReport(result, (Dataset)result.Study.Data),
            SourceKind => new SourceReport(result, (RepeatingSource)result.Study.Data),
            var kind => throw new NotSupportedException($"There is no report for {kind.Name}. Add its own to {nameof(Report)}."),
        };

    // In the report's order: the first that a result has goes on its first screen. One that the data cannot support gives null.
    private static Func<Figure?>[] FiguresOf(AnalysisResult result, IModelReport own) =>
        result switch
        {
            FitResult fit =>
            [
                () => CornerFigure.Of(fit),
                .. own.Figures,
                () => IntervalsFigure.Of(fit),
                () => TracesFigure.Of(fit),
            ],
            CompareResult comparison => [() => PriorsFigure.Of(comparison)],
            CheckResult check => [() => CountsFigure.Of(check), .. own.Figures],
            PlanResult plan => [() => PlanFigure.Of(plan)],
            CoverageResult coverage => [() => CoverageFigure.Of(coverage)],
            RankResult ranks => [() => RanksFigure.Of(ranks)],
            _ => [],
        };

    private static FigureFiles[] Draw(Func<Figure?>[] figures, int threads) =>
        [.. Workers.Map(figures.Length, threads, i => Draw(figures[i]())).OfType<FigureFiles>()];

    private static FigureFiles? Draw(Figure? figure) => figure is null ? null : new FigureFiles(figure);
}
