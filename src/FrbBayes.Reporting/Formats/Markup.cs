using System.Text;
using FrbBayes.Reporting.Drawing;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Formats;

/// <summary>HTML under construction. Only the literal part of a template is markup: every value in it is escaped.</summary>
internal sealed class Markup(Typesetter typesetter)
{
    // How many characters of a table fit on each kind of screen. The style sheet shows the form that suits it.
    private static readonly Screen[] Screens = [new("narrow", 48), new("medium", 92), new("wide", 150)];

    private readonly StringBuilder html = new();

    public void Add(FormattableString template)
    {
        object[] values = Array.ConvertAll(template.GetArguments(), Written);
        html.AppendFormat(null, template.Format, values).Append('\n');
    }

    public void AddStyle(string resource)
    {
        using var css = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(resource)!);
        html.Append("<style>\n").Append(css.ReadToEnd()).Append("</style>\n");
    }

    public void AddFigure(FigureFiles files)
    {
        Figure figure = files.Figure;

        // On a screen a figure is a little larger than in print.
        string size = figure.Width > 1.5 * Style.Column ? "large" : "small";
        Add($"<figure class=\"{size}\" style=\"--width: {(int)figure.Width}\">");
        html.Append("<img alt=\"").Append(Escape(figure.Name)).Append("\" src=\"data:image/png;base64,");
        html.Append(Convert.ToBase64String(files.Png)).Append("\">\n");
        Add($"<figcaption>{typesetter.Set(figure.Caption.Trim())}</figcaption></figure>");
    }

    /// <summary>A table's cells and notes, without its caption. One too wide for a screen is split there into several.</summary>
    public void AddTable(TextTable table)
    {
        TextTable[] PartsOn(Screen screen) => [.. table.SplitToFit(screen.Characters, gap: 2)];
        string Splits(Screen screen) => string.Join(' ', PartsOn(screen).Select(part => $"{part.Headers.Count}"));
        foreach (IGrouping<string, Screen> form in table.Rows.Count > 0 ? Screens.GroupBy(Splits) : [])
        {
            // Where there is no style sheet, as in a notebook, only the medium form shows.
            string screens = string.Join(' ', form.Select(screen => screen.Name));
            Add($"<div class=\"scroll {screens}\" {(screens.Contains("medium") ? "" : "hidden")}>");
            Array.ForEach(PartsOn(form.First()), AddCells);
            Add($"</div>");
        }

        foreach (string note in table.Notes)
            Add($"<p class=\"note\">{typesetter.Set(note)}</p>");
    }

    public override string ToString() => html.ToString();

    private static object Written(object? value) =>
        value is Formula formula ? string.Concat(formula.Runs.Select(Tagged)) : Escape($"{value}");

    private static string Tagged(Run run)
    {
        string text = run.IsItalic ? $"<i>{Escape(run.Text)}</i>" : Escape(run.Text);
        return run.Script switch
        {
            Script.Sub => $"<sub>{text}</sub>",

            // Pasted as plain text, 10<sup>9</sup> would become 109.
            Script.Super => Numerals.Raised(run.Text) ?? $"<sup>{text}</sup>",
            _ => text,
        };
    }

    private static string Escape(string text) => System.Net.WebUtility.HtmlEncode(text.Visible());

    private void AddCells(TextTable table)
    {
        string Kind(int column) => column < table.NameColumns ? "name" : "number";
        Add($"<table><thead><tr>");
        for (int i = 0; i < table.Headers.Count; i++)
        {
            Formula header = table.Headers[i].Split('\n').Select(typesetter.Set).Aggregate((above, below) => above + " " + below);
            Add($"<th scope=\"col\" class=\"{Kind(i)}\">{header}</th>");
        }

        Add($"</tr></thead><tbody>");
        foreach (IReadOnlyList<string> row in table.Rows)
        {
            Add($"<tr>");
            for (int i = 0; i < row.Count; i++)
                Add($"<td class=\"{Kind(i)}\">{(table.IsVerbatim(i) ? row[i] : typesetter.Set(row[i]))}</td>");
            Add($"</tr>");
        }

        Add($"</tbody></table>");
    }

    private sealed record Screen(string Name, int Characters);
}
