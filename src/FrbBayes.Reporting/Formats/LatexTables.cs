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
        ['√'] = @"$\surd$",
        ['Ω'] = @"$\Omega$",
        ['′'] = "$'$",
        ['″'] = "$''$",
        ['\uFFFD'] = "?",
    };

    // The small Greek letters, in Unicode's order from α.
    private static readonly string[] Greek =
    [
        .. "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho".Split(' '),
        .. "varsigma sigma tau upsilon phi chi psi omega".Split(' '),
    ];

    public static string Render(Page page, AnalysisResult result)
    {
        Typesetter typesetter = page.TypesetterFor(result);
        var tex = new StringBuilder($"% FrbBayes {result.Version}, {result.Command}, seed {result.Seed}\n");
        foreach (TextTable table in page.Tables.Where(table => table.Rows.Count > 0))
            AddTable(tex, table, typesetter);
        return tex.ToString();
    }

    /// <summary>Running text, in which a hyphen may stand as it is.</summary>
    public static string Paragraph(Formula text) => Set(text).Replace("-{}", "-");

    private static void AddTable(StringBuilder tex, TextTable table, Typesetter typesetter)
    {
        string Ours(string text) => Set(typesetter.Set(text));
        string Header(string header) =>
            $@"\shortstack{{{string.Join(@" \\ ", header.Split('\n').Select(line => $"{{{Ours(line)}}}"))}}}";

        // Braces keep a name that starts with [ or * from being read as an option of the line break before it.
        string Cell(string cell, int column)
        {
            string text = table.IsVerbatim(column) ? Escape(cell) : Ours(cell);
            return column < table.NameColumns ? $"{{{text}}}" : text;
        }

        IEnumerable<string> sentences = table.Notes.Prepend(table.Caption).Select(sentence => Ours(sentence.TrimEnd('.')) + ".");
        string alignment = string.Concat(table.Headers.Select((_, i) => i < table.NameColumns ? 'l' : 'r'));
        tex.Append("\\begin{table*}\n\\centering\n");
        tex.Append("\\caption{").AppendJoin(' ', sentences).Append("}\n");
        tex.Append("\\begin{tabular}{").Append(alignment).Append("}\n\\hline\n");
        tex.AppendJoin(" & ", table.Headers.Select(Header)).Append(" \\\\\n\\hline\n");
        foreach (IReadOnlyList<string> row in table.Rows)
            tex.AppendJoin(" & ", row.Select(Cell)).Append(" \\\\\n");
        tex.Append("\\hline\n\\end{tabular}\n\\end{table*}\n");
    }

    // Neighbouring symbols and scripts share one pair of dollar signs.
    private static string Set(Formula formula)
    {
        var tex = new StringBuilder();
        Run[] runs = formula.Runs;
        bool IsMaths(int i) => i >= 0 && i < runs.Length && (runs[i].IsItalic || runs[i].Script != Script.None);
        bool SharesScript(int i, int other) => other >= 0 && other < runs.Length && runs[other].Script == runs[i].Script;
        for (int i = 0; i < runs.Length; i++)
        {
            Run run = runs[i];
            bool isScript = run.Script != Script.None;
            if (IsMaths(i) && !IsMaths(i - 1))
                tex.Append('$');
            if (isScript && !SharesScript(i, i - 1))
                tex.Append(run.Script == Script.Sub ? "_{" : "^{");
            tex.Append(IsMaths(i) ? Maths(run) : Escape(run.Text));
            if (isScript && !SharesScript(i, i + 1))
                tex.Append('}');
            if (IsMaths(i) && !IsMaths(i + 1))
                tex.Append('$');
        }

        // A minus sign joins the symbol that it stands before.
        return tex.Replace("$-$$", "$-").ToString();
    }

    private static string Maths(Run run) =>
        run.Text switch
        {
            [>= 'α' and <= 'ω' and var letter] when run.IsItalic => $@"\{Greek[letter - 'α']}",
            "Φ" => @"\Phi",
            _ when run.IsItalic || run.Text.All(c => char.IsAsciiDigit(c) || c == '−') => run.Text.Replace('−', '-'),
            _ when run.Text.All(char.IsAsciiLetterOrDigit) => $@"\mathrm{{{run.Text}}}",
            _ => $@"\textrm{{\scriptsize {Escape(run.Text)}}}",
        };

    private static string Escape(string text)
    {
        static string Escaped(char c) => Commands.GetValueOrDefault(c) ?? ("&%$#_{}".Contains(c) ? $@"\{c}" : c.ToString());
        static string Script(Match digits)
        {
            const string Level = "-0123456789";
            bool isRaised = digits.Groups["raised"].Success;
            string own = isRaised ? "⁻⁰¹²³⁴⁵⁶⁷⁸⁹" : "₋₀₁₂₃₄₅₆₇₈₉";
            return $"${(isRaised ? '^' : '_')}{{{string.Concat(digits.Value.Select(digit => Level[own.IndexOf(digit)]))}}}$";
        }

        return UnicodeScript().Replace(string.Concat(text.Visible().Select(Escaped)), Script);
    }

    [GeneratedRegex("(?<raised>[⁻⁰¹²³⁴-⁹]+)|[₋₀-₉]+")]
    private static partial Regex UnicodeScript();
}
