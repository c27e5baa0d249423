using System.Text.RegularExpressions;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>LaTeX tables, alone or in a paper: tabular and its kin, with or without booktabs, and AASTeX's deluxetable.</summary>
internal sealed partial class LatexFormat : ITableFormat
{
    private const string Name = "LaTeX table";

    public bool HasNamedTables => false;

    public bool Holds(TableSource source) =>
        source.Text.Contains('\\') && (Opening().IsMatch(source.Text) || BareRow().IsMatch(source.Start));

    public IEnumerable<RawTable> Read(TableSource source)
    {
        string text = WithoutComments(source);
        var tables = new List<RawTable>();
        int line = 1;
        int end = 0;
        for (Match begin = Begin().Match(text); begin.Success; begin = Begin().Match(text, end))
        {
            line += text.AsSpan(end, begin.Index - end).Count('\n');
            string environment = begin.Groups[1].Value;
            end = EndOf(text, begin)
                ?? throw source.File.Damage(Name, $@"line {line} has a \begin{{{environment}}} without its \end");
            string body = text[(begin.Index + begin.Length)..end];
            tables.Add(ReadEnvironment(source, environment, body, line));
            line += text.AsSpan(begin.Index, end - begin.Index).Count('\n');
        }

        // Rows that a paper takes in with \input have no environment.
        if (tables.Count == 0)
            tables.Add(ToTable(source, RowsOf(source.File, text, 1), null, 1));
        NoteCommentedRows(source);
        return tables;
    }

    // Every line keeps its number.
    private static string WithoutComments(TableSource source) =>
        SwitchedOff()
            .Replace(Comment().Replace(source.Text, "$1"), block =>
            {
                if (block.Value.Contains('&'))
                {
                    source.Reading.Note(
                        "commented-rows",
                        $@"{source.File.Path}: skipped the rows under \iffalse or \begin{{comment}}."
                    );
                }

                return new string('\n', block.ValueSpan.Count('\n'));
            });

    // A header's cell may hold a small table of its own.
    private static int? EndOf(string text, Match begin)
    {
        int depth = 0;
        for (Match mark = Edge().Match(text, begin.Index); mark.Success; mark = mark.NextMatch())
        {
            if (mark.Groups[2].Value == begin.Groups[1].Value)
                depth += mark.Groups[1].Value == "begin" ? 1 : -1;
            if (depth == 0)
                return mark.Index > begin.Index ? mark.Index : null;
        }

        return null;
    }

    private static RawTable ReadEnvironment(TableSource source, string environment, string body, int line)
    {
        int LineAt(int at) => line + body.AsSpan(0, at).Count('\n');
        var cursor = new LatexCursor(body);
        if (environment is "tabular*" or "tabularx" or "tabulary")
            cursor.Argument();
        cursor.SkipOptions();
        string columns = cursor.Argument();

        RawTable table;
        if (environment.Contains("deluxe"))
        {
            int head = body.IndexOf(@"\tablehead", StringComparison.Ordinal);
            int start = body.IndexOf(@"\startdata", StringComparison.Ordinal);
            int end = body.LastIndexOf(@"\enddata", StringComparison.Ordinal);
            if (head < 0 || start < 0 || end < start)
                throw source.File.Damage(Name, $@"the deluxetable on line {line} lacks \tablehead, \startdata or \enddata");
            cursor.At = head + @"\tablehead".Length;
            List<RawRow> header = RowsOf(source.File, cursor.Argument(), LineAt(head)).Rows;
            table = ToTable(source, RowsOf(source.File, body[(start + @"\startdata".Length)..end], LineAt(start)), header, line);
        }
        else
        {
            table = ToTable(source, RowsOf(source.File, body[cursor.At..], LineAt(cursor.At)), null, line);
        }

        if (PrintedSeparator().IsMatch(columns))
        {
            table.Problems.Add(
                $"{source.File.Path}, line {line}: this {Name} splits its numbers over two columns with @{{.}} or @{{\\pm}}. "
                    + $"Write each number, with its error, in one cell."
            );
        }

        return table;
    }

    private static LatexRows RowsOf(SourceFile file, string body, int line)
    {
        var rows = new LatexRows(file);
        rows.Read(body, line);
        return rows;
    }

    private static RawTable ToTable(TableSource source, LatexRows body, List<RawRow>? header, int line)
    {
        // The header runs down to the first rule, unless numbers come first.
        int worded = body.Rows.TakeWhile(row => !row.HasNumber).Count();
        int ruled = Math.Max(Math.Min(body.RowsAboveRule ?? 1, worded), 1);
        int height = header is not null ? 0 : Math.Min(ruled, body.Rows.Count);
        header ??= body.Rows[..height];
        string[] names = header.Count == 0 ? [] : StackedHeader.Join(header[..Math.Min(header.Count, 10)], source.Wanted);
        var table = new RawTable(
            source.File.Path,
            '&',
            new RawRow(header.Count == 0 ? line : header[0].Line, names),
            body.Rows[height..]
        )
        {
            Title = $"the table at line {line}",
        };

        int width = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        if (table.Rows.Count > 0 && table.Rows.All(row => row.Cells.Length < width))
        {
            table.Problems.Add(
                $"{table.Place}, line {line}: no row of this {Name} has a cell for each of its {width} headings. Add the missing "
                    + "&."
            );
        }

        body.Footnotes.NoteIn(table, source.Wanted);
        if (body.HasSharedNumber)
        {
            table.Note(
                "merged-cells",
                "a number that spans several cells was given in full to each. If it is a total, split it."
            );
        }

        RawRow[] headings =
        [
            .. body.Headings.Where(row =>
                row.Line >= table.Header.Line && table.Rows.Count > 0 && row.Line <= table.Rows[^1].Line
            ),
        ];
        if (headings.Length > 0)
        {
            string list = Prose.List(headings.Select(row => row[0].Quoted()));
            table.Note("skipped-headings", $"the rows under {list} were all read alike. If they differ, say so in a column.");
        }

        return table;
    }

    private static void NoteCommentedRows(TableSource source)
    {
        string lines = Prose.List(
            source
                .Text.Split('\n')
                .Index()
                .Where(line =>
                    line.Item.AsSpan().TrimStart() is ['%', ..] && line.Item.Contains('&') && line.Item.Any(char.IsAsciiDigit)
                )
                .Select(line => $"{line.Index + 1}")
        );
        if (lines.Length > 0)
        {
            source.Reading.Note(
                "commented-rows",
                $"{source.File.Path}: skipped as comments, though they look like rows: line {lines}."
            );
        }
    }

    // At the start of a line, or after another command, and so not in the cell of some other table.
    [GeneratedRegex(@"^[ \t]*([\\{].{0,200})?\\begin *\{[a-z]*(tabular|longtable|deluxetable)", RegexOptions.Multiline)]
    private static partial Regex Opening();

    [GeneratedRegex(@"^[^&\n]*&.*\\\\\s*(\[[^\]\n]*\]\s*)?(\\[a-z]+\s*)*\n[^&\n]*&")]
    private static partial Regex BareRow();

    [GeneratedRegex(@"\\begin\{((?:super|x)?tabular[*xy]?|longtable\*?|deluxetable\*?)\}")]
    private static partial Regex Begin();

    [GeneratedRegex(@"\\(begin|end)\{([a-z]+\*?)\}")]
    private static partial Regex Edge();

    [GeneratedRegex(@"(\\.)|%.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"\\iffalse\b.*?(\\fi\b|\\else\b|\z)|\\begin\{comment\}.*?(\\end\{comment\}|\z)", RegexOptions.Singleline)]
    private static partial Regex SwitchedOff();

    [GeneratedRegex(@"@\{(\$?[.,]\$?\}|[^@]{0,20}\\(pm|times))")]
    private static partial Regex PrintedSeparator();
}
