using System.Text.RegularExpressions;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>
/// Cells parted by white space. Names with spaces and empty cells make that ambiguous, so the readings are tried from the
/// safest down (columns that are blank from top to bottom, wide gaps, any gap). One is taken only if every row fits it.
/// </summary>
internal static partial class AlignedText
{
    public static RawTable Read(SourceFile file, string text, int firstLine, Schema schema, Reading reading)
    {
        (int Line, string Text)[] lines =
        [
            .. text.Split('\n')
                .Select((line, i) => (Line: firstLine + i, Text: line.TrimEnd()))
                .Where(line =>
                    line.Text.AsSpan().TrimStart() is not ([] or ['#', ..]) && !line.Text.AsSpan().Trim("-= ").IsEmpty
                ),
        ];
        int score = Math.Max(schema.Score(SplitHeader(lines[0].Text)), schema.Score(SplitWide(lines[0].Text)));
        (RawTable Table, int NotNumbers)? best = null;
        foreach (Func<string, string[]> split in Readings(lines))
        {
            var header = new RawRow(firstLine, split == SplitWords ? SplitHeader(lines[0].Text) : split(lines[0].Text));
            RawTable.EnforceSize(file, header.Cells.Length, lines.Length - 1);
            if (best?.NotNumbers == 0 || schema.Score(header.Cells) < score)
                continue;

            // R's write.table gives every row a first cell that the header lacks.
            List<RawRow> rows = [.. lines.Skip(1).Select(line => new RawRow(line.Line, split(line.Text)))];
            RawRow[] data = [.. rows.Skip(rows.Count > 0 && UnitsRow.Is(rows[0].Cells) ? 1 : 0)];
            bool fits = data.All(row => row.Cells.Length == header.Cells.Length) || TableLayout.HasUnnamedIndex(header, data);
            if (fits && NotNumbers(header, data, schema) is var count && count < (best?.NotNumbers ?? int.MaxValue))
                best = (new RawTable(file.Path, ' ', header, rows), count);
        }

        if (best?.Table is { } table)
        {
            bool LooksLikeRow(ReadOnlySpan<char> line) =>
                SplitWords(line.ToString()).Count(word => word is [.., >= '0' and <= '9']) >= table.Header.Cells.Length - 1;
            DelimitedText.NoteCommentedRows(file, text, firstLine, LooksLikeRow, reading);
            return table;
        }

        int names = SplitHeader(lines[0].Text).Length;
        (int number, string misfit) = lines.Skip(1).FirstOrDefault(line => SplitWords(line.Text).Length != names, lines[0]);
        throw new InputException(
            $"{file.Path}, line {number}: it has {SplitWords(misfit).Length} words under {names} column names, so its cells "
                + "cannot be told apart. "
                + "Put quotes around names with spaces and write - in empty cells, or save the table as CSV."
        );
    }

    /// <summary>Splits at any gap, but keeps a bracketed unit with its name.</summary>
    public static string[] SplitHeader(string line) => [.. HeaderCell().Matches(line).Select(match => Unquote(match.Value))];

    public static string[] SplitWords(string line) => [.. Word().Matches(line).Select(match => Unquote(match.Value))];

    private static IEnumerable<Func<string, string[]>> Readings((int Line, string Text)[] lines)
    {
        foreach (
            int[] starts in ((int[])[2, 1]).Select(gap => Columns([.. lines.Select(line => line.Text)], gap)).OfType<int[]>()
        )
        {
            yield return line =>
                [
                    .. starts.Select(
                        (start, i) =>
                            Unquote(
                                line[
                                    Math.Min(start, line.Length)..Math.Min(
                                        i + 1 < starts.Length ? starts[i + 1] : line.Length,
                                        line.Length
                                    )
                                ]
                            )
                    ),
                ];
        }

        yield return SplitWide;
        yield return SplitWords;
    }

    // Cells that a wrong reading has joined or shifted: text where a number belongs, or two numbers in one cell.
    private static int NotNumbers(RawRow header, RawRow[] rows, Schema schema) =>
        header
            .Cells.Index()
            .Sum(name =>
            {
                Column? column = Header.Parse(name.Item, schema)?.Named[0];
                IEnumerable<string> cells = rows.Select(row =>
                    CellText.SplitError(row[name.Index + row.Cells.Length - header.Cells.Length]).Value
                );
                return column switch
                {
                    null => cells.Count(cell => cell.Contains(' ') && !cell.Any(char.IsLetter)),
                    { Dimension: Dimension.Text } or { IsList: true } => 0,
                    _ => cells.Count(cell =>
                        cell.Contains(' ')
                        || (cell is [var first, ..] && char.IsLetter(first) && !CellText.IsMissing(cell) && cell != "unknown")
                    ),
                };
            });

    private static string[] SplitWide(string line) => Array.ConvertAll(WideGap().Split(line.Trim()), Unquote);

    // Where each column starts. A run of text without a header above it belongs to the column before, or at the left to the one
    // after.
    private static int[]? Columns(string[] lines, int leastGap)
    {
        var inked = new bool[lines.Max(line => line.Length) + 1];
        foreach (string line in lines)
        {
            for (int i = 0; i < line.Length; i++)
                inked[i] |= line[i] != ' ';
        }

        var starts = new List<int>();
        for (int start = 0, end; start < lines[0].Length; start = end + 1)
        {
            end = Array.IndexOf(inked, false, start);
            ReadOnlySpan<char> name = lines[0].AsSpan(start, Math.Min(end, lines[0].Length) - start).Trim();
            bool isIndex =
                starts.Count == 0
                && end > start
                && lines.Skip(1).All(line => line.Take(end).All(c => c == ' ' || char.IsAsciiDigit(c)));
            bool isApart = start < leastGap || !inked[start - leastGap] || starts.Count == 0;
            if ((isApart && name is not ([] or ['(' or '[', ..])) || isIndex)
                starts.Add(starts.Count == 0 ? 0 : start);
        }

        return starts.Count > 1 && !lines.Any(line => line.Contains('\t')) ? [.. starts] : null;
    }

    private static string Unquote(string cell) =>
        RawTable.Tidy(cell.Trim() is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : cell);

    [GeneratedRegex(
        """
            "(?>[^"]+|"")*"(?=[ \t]|$)|[^ \t]+(?:[ ](?:±|\+/-)[ ][^ \t]+)?
            """
    )]
    private static partial Regex Word();

    [GeneratedRegex(
        """
            "(?>[^"]+|"")*"(?=[ \t]|$)|[^ \t(\[]+[ ]?[(\[][^)\]]{0,30}[)\]]|[^ \t]+
            """
    )]
    private static partial Regex HeaderCell();

    [GeneratedRegex(@"[ \t]{2,}|\t")]
    private static partial Regex WideGap();
}
