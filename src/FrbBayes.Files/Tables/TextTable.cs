using System.Text.RegularExpressions;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>Finds the header and the delimiter of a text table: the pair under which most cells read as known columns.</summary>
internal static partial class TextTable
{
    private const int LongestHeader = 50_000;
    private static readonly char[] Delimiters = [',', ';', '\t', '|', ' '];

    public static RawTable Read(SourceFile file, string text, Schema schema, Reading reading)
    {
        Candidate? best = null;
        for (int start = 0, line = 1; start < text.Length && line <= Limits.LinesBeforeHeader; line++)
        {
            int end = text.IndexOf('\n', start) is >= 0 and var found ? found : text.Length;
            foreach (char delimiter in end - start <= LongestHeader ? Delimiters : [])
            {
                Candidate candidate = Candidate.Of(text[start..end], start, line, delimiter, schema);
                best = candidate.Rank > (best?.Rank ?? 0) ? candidate : best;
            }

            // Titles are short, so a delimited header that a few more lines have not bettered is the header.
            if (best is { IsComment: false, Score: >= 2, Delimiter: not ' ' } && best.Line < line - 3)
                break;
            start = end + 1;
        }

        if (best is null)
            throw RawTable.NoHeader(file, schema);

        // A blank in place of the # keeps an aligned header above its columns.
        string body = best.IsComment ? Uncomment(text[best.Start..]) : text[best.Start..];
        if (FormulaError().Match(body) is { Success: true } error)
        {
            throw new InputException(
                $"{file.Path}, line {best.Line + body.AsSpan(0, error.Index).Count('\n')}: it starts with the spreadsheet "
                    + $"error {error.Value}. Mend that cell."
            );
        }

        RawTable table =
            best.Delimiter == ' '
                ? AlignedText.Read(file, body, best.Line, schema, reading)
                : DelimitedText.Read(file, body, best.Line, best.Delimiter, reading);
        return table with { Units = CommentedUnits(body, best.Delimiter) };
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

    // At the start of a line these would pass for a comment.
    [GeneratedRegex(@"^#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!)", RegexOptions.Multiline)]
    private static partial Regex FormulaError();

    private sealed record Candidate(int Start, int Line, char Delimiter, bool IsComment, int Score, int Cells)
    {
        // A real header beats a comment that lists the same names, and a title that happens to use some of them loses to both.
        public double Rank =>
            Score == 0
                ? 0
                : Score
                    + (double)Score / Cells
                    + (
                        IsComment ? 0
                        : Score >= 2 && Delimiter != ' ' ? 100
                        : 0.5
                    );

        public static Candidate Of(string line, int start, int number, char delimiter, Schema schema)
        {
            bool isComment = line.AsSpan().TrimStart().StartsWith('#');
            string[] cells =
                delimiter != ',' && !line.Contains(delimiter) ? [] : Split(isComment ? Uncomment(line) : line, delimiter);
            int score = delimiter == ' ' && line.AsSpan().ContainsAny(";|") ? 0 : schema.Score(cells);
            return new Candidate(start, number, delimiter, isComment, score, cells.Count(cell => cell.Length > 0));
        }
    }
}
