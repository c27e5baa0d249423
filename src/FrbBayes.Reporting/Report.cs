using System.Text;
using FrbBayes.Reporting.Figures;
using FrbBayes.Reporting.Formats;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting;

/// <summary>A result for people: figures, a self-contained HTML report, and its tables in LaTeX.</summary>
public static class Report
{
    /// <summary>The files by relative path: report.html, results.tex, and each figure as PNG and SVG under figures/.</summary>
    /// <param name="result">Any analysis's result.</param>
    /// <param name="command">What reproduces it, to print in the report.</param>
    public static IReadOnlyDictionary<string, byte[]> Render(AnalysisResult result, string? command = null)
    {
        Page page = Page.Of(result);
        (Figure Figure, byte[] Png)[] figures =
        [
            .. FiguresOf(result).OfType<Figure>().Select(figure => (figure, figure.ToPng())),
        ];
        var files = new OrderedDictionary<string, byte[]>
        {
            ["report.html"] = Encoding.UTF8.GetBytes(HtmlReport.Render(page, result, figures, command)),
            ["results.tex"] = Encoding.UTF8.GetBytes(LatexTables.Render(page, result)),
        };
        foreach ((Figure figure, byte[] png) in figures)
        {
            (files[$"figures/{figure.Name}.png"], files[$"figures/{figure.Name}.svg"]) = (
                png,
                Encoding.UTF8.GetBytes(figure.ToSvg())
            );
        }

        return files;
    }

    // A figure that these data cannot support is null.
    private static Figure?[] FiguresOf(AnalysisResult result) =>
        result switch
        {
            FitResult fit =>
            [
                CornerFigure.Of(fit),
                IntervalsFigure.Of(fit),
                RateFigure.Of(fit),
                SurvivalFigure.Of(fit),
                TracesFigure.Of(fit),
            ],
            CompareResult comparison => [PriorsFigure.Of(comparison)],
            CheckResult check => [CountsFigure.Of(check)],
            CoverageResult coverage => [CalibrationFigures.Of(coverage)],
            RankResult ranks => [CalibrationFigures.Of(ranks)],
            _ => [],
        };
}
