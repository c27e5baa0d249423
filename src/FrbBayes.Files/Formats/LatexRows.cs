using System.Globalization;
using System.Text;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>Splits the body of a LaTeX table into rows of plain cells. A cell that spans others stands in each of them.</summary>
internal sealed class LatexRows(SourceFile file)
{
    private static readonly string[] Rules =
    [
        @"\hline",
        @"\toprule",
        @"\midrule",
        @"\bottomrule",
        @"\tableline",
        @"\addlinespace",
    ];
    private static readonly string[] WithArgument = [@"\cline", @"\cmidrule", @"\noalign", @"\rowcolor", @"\caption", @"\label"];
    private readonly Dictionary<int, (string Text, int RowsLeft)> fromAbove = [];
    private List<string> cells = [];
    private bool isOneSpan;

    public List<RawRow> Rows { get; } = [];

    /// <summary>How many rows lie above the first rule that has any above it.</summary>
    public int? RowsAboveRule { get; private set; }

    /// <summary>The rows that are one piece of text across the table, by line.</summary>
    public List<RawRow> Headings { get; } = [];

    /// <summary>Whether a number was spread over several cells.</summary>
    public bool HasSharedNumber { get; private set; }

    public Footnotes Footnotes { get; } = new();

    public void Read(string body, int line)
    {
        var cursor = new LatexCursor(body);
        var cell = new StringBuilder();
        int? rowLine = null;
        int depth = 0;
        while (!cursor.IsDone)
        {
            int start = cursor.At;
            string token = cursor.Next();
            depth += token is "{" or @"\begin" ? 1 : 0;
            depth -= token is "}" or @"\end" ? 1 : 0;
            if (depth == 0 && token is "&" or @"\\" or @"\tabularnewline" or @"\cr")
            {
                rowLine ??= line;
                AddCell(cell.ToString(), rowLine.Value);
                cell.Clear();
                if (token != "&")
                {
                    cursor.SkipOptions();
                    EndRow(rowLine.Value);
                    rowLine = null;
                }
            }
            else if (depth != 0 || !IsBetweenRows(token, cursor, line))
            {
                cell.Append(token);
                rowLine ??= char.IsWhiteSpace(token[0]) ? null : line;
            }

            line += body.AsSpan(start, cursor.At - start).Count('\n');
        }

        if (depth != 0)
            throw file.Damage("LaTeX table", $"its braces do not pair up, from line {rowLine ?? line} on");
        AddCell(cell.ToString(), rowLine ?? line);
        EndRow(rowLine ?? line);
    }

    private bool IsBetweenRows(string token, LatexCursor cursor, int line)
    {
        if (Rules.Contains(token))
        {
            cursor.SkipOptions();
            if (Rows.Count > 0 && token != @"\addlinespace")
                RowsAboveRule ??= Rows.Count;
        }
        else if (WithArgument.Contains(token))
        {
            cursor.SkipOptions();
            cursor.SkipOptions('(', ')');
            cursor.Argument();
        }
        else if (token is @"\cutinhead" or @"\sidehead")
        {
            Headings.Add(new RawRow(line, [LatexText.Plain(cursor.Argument())]));
        }
        else if (token is @"\endfirsthead" or @"\endhead" or @"\endfoot" or @"\endlastfoot")
        {
            // A longtable gives its header, and then what goes above and below each page.
            RowsAboveRule ??= Rows.Count;
            Rows.RemoveRange(RowsAboveRule.Value, Rows.Count - RowsAboveRule.Value);
            Headings.Clear();
        }
        else
        {
            return false;
        }

        return true;
    }

    private void AddCell(string source, int line)
    {
        source = source.Replace(@"\twocolhead", @"\multicolumn{2}{c}");
        int columns = Span(ref source, @"\multicolumn");
        int rows = Span(ref source, @"\multirow");
        string text = LatexText.Plain(source);
        Footnotes.See(line, cells.Count, source, text);
        isOneSpan = cells.Count == 0 && columns > 1;
        RawTable.EnforceSize(file, cells.Count + columns, Rows.Count);
        HasSharedNumber |= (columns > 1 || rows > 1) && RawRow.IsNumber(text);
        for (int i = 0; i < columns; i++)
        {
            (string above, int rowsLeft) = fromAbove.GetValueOrDefault(cells.Count);
            bool isCovered = text.Length == 0 && rowsLeft > 0;
            fromAbove[cells.Count] = isCovered ? (above, rowsLeft - 1) : (text, rows - 1);
            cells.Add(isCovered ? above : text);
        }
    }

    // Takes \multicolumn{3}{c}{text} or \multirow{3}{*}{text} apart, leaving the text.
    private int Span(ref string source, string command)
    {
        var cursor = new LatexCursor(source);
        cursor.SkipSpace();
        if (cursor.IsDone || cursor.Next() != command)
            return 1;
        cursor.SkipOptions();
        string count = cursor.Argument();
        cursor.SkipOptions();
        cursor.Argument();
        cursor.SkipOptions();
        source = cursor.Argument() + source[cursor.At..];
        return int.TryParse(count, CultureInfo.InvariantCulture, out int span) && span is > 0 and <= Limits.Rows
            ? span
            : throw file.Refusal(
                $"in this LaTeX table a {command} spans {count.Quoted()} cells. Give it a positive whole number."
            );
    }

    private void EndRow(int line)
    {
        var row = new RawRow(line, [.. cells]);
        if (!row.IsBlank)
            (isOneSpan ? Headings : Rows).Add(row);
        cells = [];
    }
}
