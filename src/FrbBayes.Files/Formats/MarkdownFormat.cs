using System.Buffers;
using System.Text.RegularExpressions;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>Markdown's pipe tables. The heading above a table is its name.</summary>
internal sealed partial class MarkdownFormat : ITableFormat
{
    private static readonly SearchValues<char> MarkupSigns = SearchValues.Create("*`[<\\&$");

    public bool HasNamedTables => true;

    public bool Holds(TableSource source) => source.Text.Contains('|') && HeaderAndRule().IsMatch(source.Text);

    public IEnumerable<RawTable> Read(TableSource source)
    {
        string[] lines = source.Text.Split('\n');
        var tables = new List<RawTable>();
        var footnotes = new Footnotes();
        string? heading = null;
        bool isUnderNewHeading = false;
        bool isUnbroken = false;
        for (int i = 0; i < lines.Length; i++)
        {
            string line = lines[i].Trim();
            if (line.StartsWith("<!--", StringComparison.Ordinal))
            {
                i = SkipComment(source, lines, i);
                continue;
            }

            if (IsRule(line))
                continue;

            // Some tools put a row of units above the rule, or a rule under every row.
            bool isHeader = !isUnbroken && line.Contains('|') && lines.Skip(i + 1).Take(2).Any(IsRule) && !IsTitle(lines, i);
            bool isHeading = line.StartsWith('#') && !isHeader;
            if (isHeading && !line.Contains('|'))
            {
                heading = line.Trim('#', ' ');
                isUnderNewHeading = true;
            }

            if (isHeading || !line.Contains('|'))
            {
                isUnbroken = false;
                continue;
            }

            var row = new RawRow(i + 1, Cells(source.File, line, i + 1, footnotes));
            RawTable? table = tables.LastOrDefault();
            bool isContinued = table is not null && !isUnderNewHeading && table.Header.Cells.SequenceEqual(row.Cells);
            bool isRow = isUnbroken || line is ['|', .., '|'] || row.Cells.Length == table?.Header.Cells.Length;
            if (isHeader && !isContinued)
                tables.Add(new RawTable(source.File.Path, '|', row, []) { Title = heading ?? $"the table at line {i + 1}" });
            else if (table is not null && !row.IsBlank && isRow)
                table.Rows.Add(row);
            else
                continue;
            RawTable.EnforceSize(source.File, Math.Max(row.Cells.Length, tables[^1].Header.Cells.Length), tables[^1].Rows.Count);
            if (Struck().IsMatch(line))
                tables[^1].Note("struck-rows", "struck-out text was read like the rest. Delete what does not count.");
            isUnderNewHeading = false;
            isUnbroken = true;
        }

        tables.ForEach(table => footnotes.NoteIn(table, source.Wanted));
        DelimitedText.NoteCommentedRows(source.File, source.Text, 1, line => line.Count('|') > 1, source.Reading);
        return tables;
    }

    // Returns the comment's last line.
    private static int SkipComment(TableSource source, string[] lines, int first)
    {
        int last = Array.FindIndex(lines, first, line => line.Contains("-->"));
        if (last < 0)
            throw source.File.Damage("Markdown table", $"the comment on line {first + 1} is never closed");
        if (lines[first..(last + 1)].Any(line => line.AsSpan().Count('|') > 1))
            source.Reading.Note("commented-rows", $"{source.File.Path}: skipped the rows in the comment on line {first + 1}.");
        return last;
    }

    // A line of text that happens to have a bar, just above a header.
    private static bool IsTitle(string[] lines, int i) => !IsRule(lines[i + 1]) && lines[i].Count('|') != lines[i + 1].Count('|');

    private static bool IsRule(string line) => line.Contains('|') && line.Contains('-') && line.AsSpan().Trim("|-: \t").IsEmpty;

    private static string[] Cells(SourceFile file, string line, int number, Footnotes footnotes)
    {
        string[] parts = Bar().Split(line);
        int start = parts[0].Length == 0 ? 1 : 0;
        int end = parts[^1].Length == 0 ? parts.Length - 1 : parts.Length;
        var cells = new string[end - start];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = Plain(file, parts[start + i].Trim());
            footnotes.See(number, i, parts[start + i], cells[i]);
        }

        return cells;
    }

    private static string Plain(SourceFile file, string cell)
    {
        if (cell is ['"', .. var quoted, '"'])
            cell = quoted;
        bool hasMarkup = cell.AsSpan().ContainsAny(MarkupSigns) || cell.StartsWith('_');
        if (!hasMarkup || cell.Length > 1000)
            return RawTable.Tidy(cell);

        // Raised text is an exponent, an error or a footnote's mark, as in LaTeX. Left to Markdig, its digits would join
        // the number.
        cell = Mathematics()
            .Replace(cell, match =>
                LatexText.Plain(
                    match.Value.Replace("<sup>", "^{").Replace("<sub>", "_{").Replace("</sup>", "}").Replace("</sub>", "}")
                )
            );
        return WithoutMarkup(file, FootnoteOrBreak().Replace(cell, " "));
    }

    // Apart, so that Markdig loads only for a cell that needs it. The leading word keeps ">30" from being a quotation.
    private static string WithoutMarkup(SourceFile file, string cell)
    {
        try
        {
            return RawTable.Tidy(Markdig.Markdown.ToPlainText("x " + cell)[1..]);
        }
        catch (ArgumentException)
        {
            throw file.Damage("Markdown table", $"the markup in {cell.Quoted()} is nested too deeply");
        }
    }

    [GeneratedRegex(@"^(?=.*\|).*\n(?=.*\|)(?=.*-)[-|: \t]+$", RegexOptions.Multiline)]
    private static partial Regex HeaderAndRule();

    [GeneratedRegex("~~|<(s|del|strike)>")]
    private static partial Regex Struck();

    [GeneratedRegex(@"(?<!\\)\|")]
    private static partial Regex Bar();

    [GeneratedRegex(@"\$[^$]+\$|(<su[pb]>[^<]*</su[pb]>)+")]
    private static partial Regex Mathematics();

    [GeneratedRegex(@"\[\^[^\]]*\]|<br ?/?>")]
    private static partial Regex FootnoteOrBreak();
}
