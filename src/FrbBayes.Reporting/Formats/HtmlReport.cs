using FrbBayes.Reporting.Drawing;
using FrbBayes.Reporting.Methods;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Formats;

/// <summary>
/// One HTML file with everything in it: no script, and nothing to fetch. The answer and any doubts come first, and detail is
/// folded away. The Python package shows the header in notebooks.
/// </summary>
internal static class HtmlReport
{
    private const int MostOpenRows = 12;
    private const int MostOpenWarnings = 4;

    public static string Render(AnalysisResult result, Page page, FigureFiles[] figures, IModelReport own, string? command)
    {
        MethodsText methods = MethodsText.Of(result, page, own);
        Typesetter typesetter = page.TypesetterFor(result);
        var html = new Markup(typesetter);
        html.Add($"<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">");
        html.Add($"<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        html.Add($"<meta http-equiv=\"Content-Security-Policy\"");
        html.Add($"  content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">");
        html.Add($"<title>{page.Title}</title>");
        html.AddStyle("report.css");
        html.Add($"</head>\n<body>");

        Section[] sections =
        [
            new("results", "More results", page.Tables.Count > 1, () => AddTables(html, page.Tables.Skip(1), MostOpenRows)),
            new("figures", "Figures", figures.Length > 1, () => AddFigures(html, figures[1..])),
            new("methods", "Methods", true, () => AddMethods(html, methods, typesetter)),
            new("data", "Data and priors", true, () => AddTables(html, Inputs(result, page, own), mostOpenRows: 0)),
            new("reproduce", "To reproduce", true, () => AddCommand(html, result, command)),
        ];
        sections = Array.FindAll(sections, section => section.Exists);
        html.Add($"<nav aria-label=\"Contents\"><a href=\"#answer\">Answer</a>");
        foreach (Section section in sections)
            html.Add($"<a href=\"#{section.Id}\">{section.Title}</a>");
        html.Add($"</nav>");

        AddHeader(html, result, page, figures.FirstOrDefault());
        foreach (Section section in sections)
        {
            html.Add($"<section id=\"{section.Id}\"><h2>{section.Title}</h2>");
            section.Write();
            html.Add($"</section>");
        }

        html.Add($"</body>\n</html>");
        return html.ToString();
    }

    private static void AddHeader(Markup html, AnalysisResult result, Page page, FigureFiles? figure)
    {
        html.Add($"<header id=\"answer\">\n<h1>{page.Title}</h1>\n<div class=\"lead\">");
        Warning[] doubts = [.. result.Warnings.Where(w => w.Kind == WarningKind.Doubt).DistinctBy(w => w.Message)];
        if (result is FitResult { Posterior.Converged: false })
            html.Add($"<p class=\"alarm\">Not converged: do not quote these numbers.</p>");
        else if (doubts.Length > 0)
            html.Add($"<p class=\"status\">{Prose.Count(doubts.Length, "warning")} to read before quoting this.</p>");
        else
            html.Add($"<p class=\"status clear\">No warnings.</p>");

        html.Add($"<div class=\"answer\">");
        foreach (string sentence in page.Answer)
            html.Add($"<p>{sentence}</p>");
        html.Add($"</div>");
        AddDoubts(html, doubts);
        AddNotes(html, [.. result.Warnings.Where(warning => warning.Kind == WarningKind.Note)]);
        html.Add($"</div>\n<div class=\"numbers\">");
        AddTables(html, page.Tables.Take(1), Page.MostRows);
        html.Add($"</div>");
        if (figure is not null)
            html.AddFigure(figure);
        html.Add($"</header>");
    }

    // They come worst first. A grave one is never folded away.
    private static void AddDoubts(Markup html, Warning[] doubts)
    {
        int room = doubts.Length > MostOpenWarnings ? MostOpenWarnings - 1 : doubts.Length;
        int open = Math.Max(room, doubts.Count(warning => warning.IsGrave()));
        void Add(Warning warning) => AddWarning(html, warning, warning.IsGrave() ? "warning grave" : "warning");
        Array.ForEach(doubts[..open], Add);
        if (open == doubts.Length)
            return;
        html.Add($"<details><summary>{Prose.Count(doubts.Length - open, "more warning")}: {Codes(doubts[open..])}</summary>");
        Array.ForEach(doubts[open..], Add);
        html.Add($"</details>");
    }

    private static void AddNotes(Markup html, Warning[] notes)
    {
        if (notes.Length == 0)
            return;
        html.Add($"<details class=\"notes\"><summary>{Prose.Count(notes.Length, "note")}: {Codes(notes)}</summary>");
        Array.ForEach(notes, note => AddWarning(html, note, "note"));
        html.Add($"</details>");
    }

    private static void AddWarning(Markup html, Warning warning, string style) =>
        html.Add($"<p class=\"{style}\"><code>{warning.Code}</code> {warning.Message}</p>");

    private static string Codes(Warning[] warnings) => string.Join(", ", warnings.Select(warning => warning.Code).Distinct());

    private static void AddTables(Markup html, IEnumerable<TextTable> tables, int mostOpenRows)
    {
        html.Add($"<div class=\"tables\">");
        foreach (TextTable table in tables)
        {
            html.Add($"<details {(table.Rows.Count <= mostOpenRows ? "open" : "")}><summary>{table.Caption}</summary>");
            html.AddTable(table);
            html.Add($"</details>");
        }

        html.Add($"</div>");
    }

    private static void AddFigures(Markup html, FigureFiles[] figures)
    {
        html.Add($"<div class=\"figures\">");
        Array.ForEach(figures, html.AddFigure);
        html.Add($"</div>");
    }

    private static void AddMethods(Markup html, MethodsText methods, Typesetter typesetter)
    {
        Formula paragraph = typesetter.Set(methods.Paragraph);
        html.Add($"<p class=\"methods\">{paragraph}</p>\n<ul class=\"references\">");
        foreach (string reference in methods.References)
            html.Add($"<li>{reference}</li>");
        html.Add($"</ul>\n<details class=\"screen\"><summary>The same for LaTeX</summary>");
        html.Add($"<pre class=\"methods\">{LatexTables.Paragraph(paragraph)}</pre></details>");
    }

    private static void AddCommand(Markup html, AnalysisResult result, string? command)
    {
        html.Add($"<p>FrbBayes {result.Version}, seed {result.Seed}.</p>");
        if (command is not null)
            html.Add($"<pre>{command}</pre>");
    }

    private static IEnumerable<TextTable> Inputs(AnalysisResult result, Page page, IModelReport own)
    {
        List<string[]> rows = [];
        foreach ((string model, IReadOnlyDictionary<string, string> named) in page.Priors)
            rows.AddRange(named.Select((prior, i) => new[] { i == 0 ? model : "", prior.Key, prior.Key, prior.Value }));
        string[] headers = ["model", "symbol", "name", "prior"];
        var priors = new TextTable("Priors", headers, rows) { NameColumns = 0 }.WithoutEmptyColumns();
        priors.NameColumns = priors.Headers.Count;
        string[][] files = [.. result.Inputs.Select(input => new[] { input.Name, input.Sha256 })];
        TextTable[] tables =
        [
            own.DataTable,
            priors,
            new("Input files", ["file", "SHA-256"], files) { NameColumns = 2 },
        ];
        return tables.Where(table => table.Rows.Count > 0);
    }

    private sealed record Section(string Id, string Title, bool Exists, Action Write);
}
