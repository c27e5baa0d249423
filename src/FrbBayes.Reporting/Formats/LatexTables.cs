using System.Text;
using System.Text.RegularExpressions;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Formats;

/// <summary>A page's tables for \input into a paper. They need no package.</summary>
internal static partial class LatexTables
{
    private static readonly Dictionary<char, string> Commands = new()
    {
        ['\\'] = @"\textbackslash{}",
        ['~'] = @"\textasciitilde{}",
        ['^'] = @"\textasciicircum{}",
        ['<'] = "$<$",
        ['>'] = "$>$",
        ['|'] = "$|$",
        ['-'] = "-{}",
        ['`'] = "{`}",
        ['–'] = "--",
        ['−'] = "$-$",
        ['±'] = @"$\pm$",
        ['×'] = @"$\times$",
        ['∞'] = @"$\infty$",
        ['∝'] = @"$\propto$",
        ['′'] = "$'$",
        ['″'] = "$''$",
        ['\uFFFD'] = "?",
    };

    public static string Render(Page page, AnalysisResult result)
    {
        var tex = new StringBuilder($"% FrbBayes {result.Version}, {result.Command}, seed {result.Seed}\n");
        foreach (TextTable table in page.Tables.Where(table => table.Rows.Count > 0))
        {
            string alignment = string.Concat(table.Headers.Select((_, i) => i < table.NameColumns ? 'l' : 'r'));
            IEnumerable<string> headers = table.Headers.Select(header =>
                $@"\shortstack{{{string.Join(@" \\ ", header.Split('\n').Select(line => $"{{{Escape(line)}}}"))}}}"
            );
            string caption = string.Join(
                ' ',
                table.Notes.Prepend(table.Caption).Select(sentence => Escape(sentence.TrimEnd('.')) + ".")
            );
            tex.Append("\\begin{table*}\n\\centering\n\\caption{")
                .Append(caption)
                .Append("}\n\\begin{tabular}{")
                .Append(alignment)
                .Append("}\n\\hline\n");
            tex.AppendJoin(" & ", headers).Append(" \\\\\n\\hline\n");

            // Braces keep a name that starts with [ or * from being read as an option of the line break before it.
            foreach (IReadOnlyList<string> row in table.Rows)
            {
                tex.AppendJoin(
                        " & ",
                        row.Select(
                            (cell, i) => i < table.NameColumns ? $"{{{Escape(cell)}}}" : Minus().Replace(Escape(cell), "$$-$$")
                        )
                    )
                    .Append(" \\\\\n");
            }

            tex.Append("\\hline\n\\end{tabular}\n\\end{table*}\n");
        }

        return tex.ToString();
    }

    /// <summary>Running text, in which a hyphen may stand as it is.</summary>
    public static string Paragraph(string text) => Escape(text).Replace("-{}", "-");

    private static string Escape(string text) =>
        string.Concat(
            text.Visible().Select(c => Commands.GetValueOrDefault(c) ?? ("&%$#_{}".Contains(c) ? $@"\{c}" : c.ToString()))
        );

    [GeneratedRegex(@"(?<=^|[( e])-\{\}(?=[0-9$])")]
    private static partial Regex Minus();
}
