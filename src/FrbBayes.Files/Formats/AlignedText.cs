using System.Text.RegularExpressions;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>
/// Cells parted by white space. Names with spaces and empty cells make that ambiguous, so the readings are tried from the
/// safest down (columns that are blank from top to bottom, wide gaps, any gap). One is taken only if every row fits it,
/// and not if its columns may have lined up by chance.
/// </summary>
internal static partial class AlignedText
{
    public static RawTable Read(SourceFile file, string text, int firstLine, IWantedTable wanted, Reading reading)
    {
        (int Line, string Text)[] lines =
        [
            .. text.Split('\n')
                .Select((line, i) => (Line: firstLine + i, Text: line.TrimEnd()))
                .Where(line =>
                    line.Text.AsSpan().TrimStart() is not ([] or ['#', ..]) && !line.Text.AsSpan().Trim("-= ").IsEmpty
                ),
        ];
        if (lines.Length == 0)
            throw file.Refusal("it holds no table. Check that it is the right file.");
        int score = Math.Max(wanted.Score(SplitHeader(lines[0].Text)), wanted.Score(SplitWide(lines[0].Text)));
        Split? Try(Func<string, string[]> splitHeader, Func<string, string[]> splitRow)
        {
            var header = new RawRow(firstLine, splitHeader(lines[0].Text));
            RawTable.EnforceSize(file, header.Cells.Length, lines.Length - 1);
            if (wanted.Score(header.Cells) < score)
                return null;

            // R's write.table gives every row a first cell that the header lacks.
            List<RawRow> rows = [.. lines.Skip(1).Select(line => new RawRow(line.Line, splitRow(line.Text)))];
            RawRow[] data = [.. rows.Skip(rows.Count > 0 && UnitsRow.Is(rows[0].Cells) ? 1 : 0)];
            bool fits = data.All(row => row.Cells.Length == header.Cells.Length) || RawTable.HasUnnamedIndex(header, data);
            return fits ? new Split(new RawTable(file.Path, ' ', header, rows), data, NotNumbers(header, data, wanted)) : null;
        }

        string[] texts = [.. lines.Select(line => line.Text)];
        Split? best = null;
        foreach (AlignedColumns columns in AlignedColumns.Find(texts))
        {
            if (best?.NotNumbers == 0 || Try(columns.Cut, columns.Cut) is not { } split)
                continue;

            // Only an empty cell lets the columns disagree with the words about which value is which.
            bool hasEmptyCell = split.Data.Any(row => row.Cells.Contains(""));
            if (hasEmptyCell && !columns.AreDeliberate(split.Data))
                continue;

            // Rows whose wide gaps give each name a cell may still fall under the wrong ones, when the names are longer.
            bool isDoubtful = hasEmptyCell && (!columns.AreFlush || columns.LeaveANameUnused(split.Data));
            bool hasIndex = split.Table.Header[0].Length == 0;
            if (isDoubtful && !hasIndex && Try(SplitWide, SplitWide) is { NotNumbers: 0 })
                continue;
            if (hasEmptyCell && Try(SplitHeader, SplitWords) is { NotNumbers: 0 } words && split.NotNumbers == 0)
            {
                if (texts.Skip(1).All(line => SplitWide(line).SequenceEqual(SplitWords(line))))
                    continue;
                if (!columns.AreFlush && words.Table.Header.Cells.SequenceEqual(split.Table.Header.Cells))
                    throw TwoReadings(file, split.Data.First(row => row.Cells.Contains("")).Line);
            }

            best = Better(best, split);
        }

        best = best?.NotNumbers == 0 ? best : Better(best, Try(SplitWide, SplitWide));
        best = best?.NotNumbers == 0 ? best : Better(best, Try(SplitHeader, SplitWords));
        if (best?.Table is { } table)
        {
            RefuseSplitNames(table);

            bool LooksLikeRow(ReadOnlySpan<char> line) =>
                SplitWords(line.ToString()).Count(word => word is [.., >= '0' and <= '9']) >= table.Header.Cells.Length - 1;
            DelimitedText.NoteCommentedRows(file, text, firstLine, LooksLikeRow, reading);
            return table;
        }

        int names = SplitHeader(lines[0].Text).Length;
        (int number, string misfit) = lines.Skip(1).FirstOrDefault(line => SplitWords(line.Text).Length != names, lines[0]);
        throw new InputException(
            $"{file.Path}, line {number}: this row of aligned text has {SplitWords(misfit).Length} words under {names} column "
                + $"names, so its cells cannot be told apart. "
                + "Put quotes around names with spaces and write - in empty cells, or save the table as CSV."
        );
    }

    /// <summary>Splits at any gap, but keeps a bracketed unit with its name.</summary>
    public static string[] SplitHeader(string line) => [.. HeaderCell().Matches(line).Select(match => Unquote(match.Value))];

    public static string[] SplitWords(string line) => [.. Word().Matches(line).Select(match => Unquote(match.Value))];

    // FRB 121102 makes two words, and an empty cell further on can make up for the extra one.
    private static void RefuseSplitNames(RawTable table)
    {
        int[] names =
        [
            .. Enumerable
                .Range(0, table.Header.Cells.Length)
                .Where(at => HeaderWords.Of(table.Header[at]) is [.., "name" or "frb" or "burst" or "id"]),
        ];
        int split = table.Rows.FindIndex(row => names.Any(at => row[at] == "FRB" && RawRow.IsNumber(row[at + 1])));
        if (split >= 0)
        {
            table.Problems.Add(
                $"{table.Place}, line {table.Rows[split].Line}: in this aligned text a name seems to be split after 'FRB'. "
                    + "Put quotes around names with spaces and write - in empty cells, or save the table as CSV."
            );
        }
    }

    private static Split? Better(Split? safer, Split? other) =>
        other?.NotNumbers < (safer?.NotNumbers ?? int.MaxValue) ? other : safer;

    private static InputException TwoReadings(SourceFile file, int line) =>
        new(
            $"{file.Path}, line {line}: this aligned text reads one way by its columns, which leave a cell empty, and another by "
                + "its words. Put quotes around names with spaces and write - in empty cells, or save the table as CSV."
        );

    // Cells that a wrong reading has joined or shifted: text where a number belongs, or two numbers in one cell.
    private static int NotNumbers(RawRow header, RawRow[] rows, IWantedTable wanted) =>
        header
            .Cells.Index()
            .Sum(name =>
            {
                IEnumerable<string> cells = rows.Select(row =>
                    WrittenValue.Of(row[name.Index + row.Cells.Length - header.Cells.Length]).Value
                );
                return wanted.KindOf(name.Item) switch
                {
                    CellKind.Unknown => cells.Count(cell => cell.Contains(' ') && !cell.Any(char.IsLetter)),
                    CellKind.Text => 0,
                    _ => cells.Count(cell =>
                        cell.Contains(' ')
                        || (cell is [var first, ..] && char.IsLetter(first) && !CellText.IsMissing(cell) && cell != "unknown")
                    ),
                };
            });

    private static string[] SplitWide(string line) => Array.ConvertAll(WideGap().Split(line.Trim()), Unquote);

    public static string Unquote(string cell) =>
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

    /// <summary>
    /// One reading: its table, that table's rows without any row of units, and the count of cells that look wrong.
    /// </summary>
    private sealed record Split(RawTable Table, RawRow[] Data, int NotNumbers);
}
