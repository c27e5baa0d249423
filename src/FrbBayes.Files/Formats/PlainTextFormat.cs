using System.Text.RegularExpressions;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>Finds the header and the delimiter of a text table: the pair under which most cells read as known columns.</summary>
internal sealed partial class PlainTextFormat : ITableFormat
{
    private const int LongestHeader = 50_000;
    private static readonly char[] Delimiters = [',', ';', '\t', '|', ' '];

    public bool HasNamedTables => false;

    public bool Holds(TableSource source) => true;

    public IEnumerable<RawTable> Read(TableSource source)
    {
        SourceFile file = source.File;
        string text = source.Text;
        List<TextRecord> records = TextRecord.First(Limits.LinesBeforeHeader, text);
        Candidate? best = ByNames(records, source.Wanted);

        // A known word in a title or a remark does not make aligned text of a table whose own names are all unknown.
        if (
            best is null or { Delimiter: ' ' } or { IsData: true }
            && ByShape(records) is { } shaped
            && (shaped.Line != best?.Line || shaped.Delimiter != '\t')
        )
        {
            best = shaped;
        }

        if (best is null or { IsData: true })
            throw NoHeader(source);

        // A blank in place of the # keeps an aligned header above its columns.
        string body = best.IsComment ? Uncomment(text[best.Start..]) : text[best.Start..];
        if (FormulaError().Match(body) is { Success: true } error)
        {
            throw new InputException(
                $"{file.Path}, line {best.Line + body.AsSpan(0, error.Index).Count('\n')}: it starts with the spreadsheet "
                    + $"error {error.Value}. Mend that cell."
            );
        }

        // A remark above a table without a header may happen to use one of our names.
        bool isRemark = best.IsComment && !FitsRows(best, records);
        if (isRemark && best.Delimiter != ' ' && best.Score < 2)
            throw NoHeaderBut(best, source);
        RawTable table;
        try
        {
            table =
                best.Delimiter == ' '
                    ? AlignedText.Read(file, body, best.Line, source.Wanted, source.Reading)
                    : DelimitedText.Read(file, body, best.Line, best.Delimiter, source.Reading);
        }
        catch (InputException) when (isRemark && best.Delimiter == ' ')
        {
            throw NoHeaderBut(best, source);
        }

        if (best.Delimiter != ' ')
        {
            string[] above = text[..best.Start].Split('\n');
            IEnumerable<RawRow> rows = above.Select((line, i) => new RawRow(i + 1, Split(line, best.Delimiter)));
            table.NoteRowsAbove(rows.Where(row => !row[0].StartsWith('#')), source.Wanted);
        }

        return [table with { Units = CommentedUnits(body, best.Delimiter), HeaderIsComment = best.IsComment }];
    }

    private static Candidate? ByNames(List<TextRecord> records, IWantedTable wanted)
    {
        Candidate? best = null;
        foreach (TextRecord record in records)
        {
            foreach (char delimiter in record.Text.Length <= LongestHeader ? Delimiters : [])
            {
                Candidate candidate = Candidate.Of(record.Text, record.Start, record.Line, delimiter, wanted);
                best = candidate.Rank > (best?.Rank ?? 0) ? candidate : best;
            }

            // Titles are short, so a delimited header that a few more lines have not bettered is the header.
            if (best is { IsComment: false, Score: >= 2, Delimiter: not ' ' } && best.Line < record.Line - 3)
                break;
        }

        return best;
    }

    private static bool FitsRows(Candidate header, List<TextRecord> records)
    {
        TextRecord[] rows = [.. records.Where(record => record.Line > header.Line && record.HasContent)];
        return rows.Length == 0 || rows.Any(row => Split(row.Text, header.Delimiter).Length == header.Cells);
    }

    private static InputException NoHeaderBut(Candidate comment, TableSource source) =>
        new(
            $"{RawTable.NoHeader(source, "plain text file").Message} The comment on line {comment.Line} is no header, as it "
                + "does not have one name for each cell of the rows below it."
        );

    private static InputException NoHeader(TableSource source)
    {
        string first = source.Start.AsSpan().TrimStart().ToString().Split('\n')[0].Trim();
        string message = RawTable.NoHeader(source, "plain text file").Message;
        return new InputException(first.Length == 0 ? message : $"{message} Its first line is {first.Quoted()}.");
    }

    // The first line of words that is parted into as many cells as nearly all the lines below it.
    private static Candidate? ByShape(List<TextRecord> records)
    {
        TextRecord[] used = [.. records.Where(record => record.HasContent && record.Start < Limits.LineLength)];
        foreach (char delimiter in Delimiters[..^1])
        {
            RawRow[] rows = [.. used.Select(record => new RawRow(record.Line, DelimitedText.SplitLine(record.Text, delimiter)))];
            int width = rows.Length < 2 ? 0 : rows.CountBy(row => row.Cells.Length).MaxBy(count => count.Value).Key;
            RawRow[] below = [.. rows.SkipWhile(row => row.Cells.Length != width)];
            if (width < 2 || below.Length < 2 || below.Count(row => row.Cells.Length == width) < 0.8 * below.Length)
                continue;
            bool isWorded =
                !below[0].HasNumber
                && !UnitsRow.Is(below[0].Cells)
                && below[0].Cells.All(cell => cell is not [.., >= '0' and <= '9'] || !cell.Contains(' '));
            if (isWorded && below.Any(row => row.HasNumber))
            {
                int start = used.First(record => record.Line == below[0].Line).Start;
                return new Candidate(start, below[0].Line, delimiter, IsComment: false, Score: 0, Cells: width);
            }
        }

        return null;
    }

    private static string Uncomment(string text)
    {
        int marks = text.Length - text.AsSpan().TrimStart("# \t").Length;
        return string.Concat(text[..marks].Replace('#', ' ').Replace('\t', ' '), text.AsSpan(marks));
    }

    private static string[]? CommentedUnits(string body, char delimiter)
    {
        using var lines = new StringReader(body);
        lines.ReadLine();
        if (lines.ReadLine()?.TrimStart() is not ['#', ..] second)
            return null;
        string[] cells = Split(Uncomment(second), delimiter);
        return UnitsRow.Is(cells) ? cells : null;
    }

    private static string[] Split(string line, char delimiter) =>
        delimiter == ' ' ? AlignedText.SplitHeader(line) : DelimitedText.SplitLine(line, delimiter);

    // More after a unit in brackets shows that the line was not split at its own delimiter.
    [GeneratedRegex(@"[)\]][ \t,;|]+[^ (\[]")]
    private static partial Regex RunsOn();

    // At the start of a line these would pass for a comment.
    [GeneratedRegex(@"^#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!)", RegexOptions.Multiline)]
    private static partial Regex FormulaError();

    private sealed record Candidate(int Start, int Line, char Delimiter, bool IsComment, int Score, int Cells)
    {
        /// <summary>Whether it is a row of numbers that happens to have a known word, such as FRB, in it.</summary>
        public bool IsData { get; init; }

        // A real header beats a comment that lists the same names, and a title that happens to use some of them loses to both.
        public double Rank
        {
            get
            {
                if (Score == 0)
                    return 0;
                if (IsData)
                    return 0.1;
                double bonus = Score >= 2 && Delimiter != ' ' ? 100 : 0.5;
                return Score + (double)Score / Cells + (IsComment ? 0 : bonus);
            }
        }

        public static Candidate Of(string line, int start, int number, char delimiter, IWantedTable wanted)
        {
            bool isComment = line.AsSpan().TrimStart().StartsWith('#');
            string[] cells =
                delimiter != ',' && !line.Contains(delimiter) ? [] : Split(isComment ? Uncomment(line) : line, delimiter);
            IEnumerable<string> names = cells.Where(cell => !RunsOn().IsMatch(cell));
            int score = delimiter == ' ' && line.AsSpan().ContainsAny(";|") ? 0 : wanted.Score(names);
            return new Candidate(start, number, delimiter, isComment, score, cells.Count(cell => cell.Length > 0))
            {
                IsData = score > 0 && cells.Count(RawRow.IsNumber) >= score,
            };
        }
    }
}
