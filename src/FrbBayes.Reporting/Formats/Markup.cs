using System.Text;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Formats;

/// <summary>HTML under construction. Only the literal part of a template is markup: every value in it is escaped.</summary>
internal sealed class Markup
{
    private readonly StringBuilder html = new();

    public void Add(FormattableString template)
    {
        object[] values = Array.ConvertAll(template.GetArguments(), value => (object)Escape($"{value}"));
        html.AppendFormat(null, template.Format, values).Append('\n');
    }

    public void AddStyle(string resource)
    {
        using var css = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream(resource)!);
        html.Append("<style>\n").Append(css.ReadToEnd()).Append("</style>\n");
    }

    public void AddFigure(FigureFiles figure)
    {
        // On a screen a figure is a little larger than in print.
        Add($"<figure style=\"--width: {(int)figure.Width}\">");
        html.Append("<img alt=\"").Append(Escape(figure.Name)).Append("\" src=\"data:image/png;base64,");
        html.Append(Convert.ToBase64String(figure.Png)).Append("\">\n");
        Add($"<figcaption>{figure.Caption.Trim()}</figcaption></figure>");
    }

    /// <summary>A table's cells and notes, without its caption.</summary>
    public void AddTable(TextTable table)
    {
        string Kind(int column) => column < table.NameColumns ? "name" : "number";
        if (table.Rows.Count > 0)
        {
            Add($"<div class=\"scroll\"><table><thead><tr>");
            for (int i = 0; i < table.Headers.Count; i++)
                Add($"<th scope=\"col\" class=\"{Kind(i)}\">{table.Headers[i].Replace('\n', ' ')}</th>");
            Add($"</tr></thead><tbody>");
            foreach (IReadOnlyList<string> row in table.Rows)
            {
                Add($"<tr>");
                for (int i = 0; i < row.Count; i++)
                    Add($"<td class=\"{Kind(i)}\">{row[i]}</td>");
                Add($"</tr>");
            }

            Add($"</tbody></table></div>");
        }

        foreach (string note in table.Notes)
            Add($"<p class=\"note\">{note}</p>");
    }

    public override string ToString() => html.ToString();

    private static string Escape(string text) => System.Net.WebUtility.HtmlEncode(text.Visible());
}
