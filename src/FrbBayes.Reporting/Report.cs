using System.Runtime.ExceptionServices;
using System.Text;
using FrbBayes.Reporting.Figures;
using FrbBayes.Reporting.Formats;
using FrbBayes.Reporting.Methods;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting;

/// <summary>A result for people: figures, a self-contained HTML report, and its tables in LaTeX.</summary>
public static class Report
{
    // In the report's order; the first that a result has goes on its first screen. One that the data cannot support is null.
    private static readonly Func<AnalysisResult, Figure?>[] AllFigures =
    [
        For<FitResult>(CornerFigure.Of),
        For<FitResult>(RateFigure.Of),
        For<FitResult>(SurvivalFigure.Of),
        For<FitResult>(IntervalsFigure.Of),
        For<FitResult>(TracesFigure.Of),
        For<CompareResult>(PriorsFigure.Of),
        For<CheckResult>(CountsFigure.Of),
        For<CoverageResult>(CoverageFigure.Of),
        For<RankResult>(RanksFigure.Of),
    ];

    /// <summary>The files by relative path: report.html, results.tex, and figures/ as PNG, SVG and PDF.</summary>
    /// <param name="result">Any analysis's result.</param>
    /// <param name="command">What reproduces it, to print in the report.</param>
    public static IReadOnlyDictionary<string, byte[]> Render(AnalysisResult result, string? command = null)
    {
        Page page = Page.Of(result);
        FigureFiles[] figures = DrawFigures(result);
        string html = HtmlReport.Render(result, page, figures, MethodsText.Of(result, page), command);
        var files = new OrderedDictionary<string, byte[]>
        {
            ["report.html"] = Encoding.UTF8.GetBytes(html),
            ["results.tex"] = Encoding.UTF8.GetBytes(LatexTables.Render(page, result)),
        };
        foreach (FigureFiles figure in figures)
        {
            files[$"figures/{figure.Name}.png"] = figure.Png;
            files[$"figures/{figure.Name}.svg"] = figure.Svg;
            files[$"figures/{figure.Name}.pdf"] = figure.Pdf;
        }

        return files;
    }

    private static Func<AnalysisResult, Figure?> For<TResult>(Func<TResult, Figure?> draw)
        where TResult : AnalysisResult => result => result is TResult own ? draw(own) : null;

    private static FigureFiles[] DrawFigures(AnalysisResult result)
    {
        var figures = new FigureFiles?[AllFigures.Length];
        Action[] jobs = [.. AllFigures.Select((draw, i) => (Action)(() => figures[i] = draw(result)?.Render()))];
        try
        {
            Parallel.Invoke(new ParallelOptions { MaxDegreeOfParallelism = result.Study.Settings.Threads }, jobs);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return [.. figures.OfType<FigureFiles>()];
    }
}
