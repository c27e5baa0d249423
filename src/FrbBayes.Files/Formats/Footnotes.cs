using System.Text.RegularExpressions;

namespace FrbBayes.Files.Formats;

/// <summary>The numbers of a paper's table that had a footnote's mark. The note often says that one is only a limit.</summary>
internal sealed partial class Footnotes
{
    private readonly HashSet<(int Line, int Column)> marked = [];

    /// <param name="line">That of the cell's row.</param>
    /// <param name="column">From 0.</param>
    /// <param name="source">The cell in LaTeX or Markdown.</param>
    /// <param name="text">What it reads as, without its marks.</param>
    public void See(int line, int column, string source, string text)
    {
        if (text is [(>= '0' and <= '9') or '.', ..] && Mark().IsMatch(source))
            marked.Add((line, column));
    }

    public void NoteIn(RawTable table, IWantedTable wanted)
    {
        if (marked.Count == 0)
            return;
        int[] read = [.. Enumerable.Range(0, table.Header.Cells.Length).Where(column => wanted.Reads(table.Header[column]))];
        string lines = Prose.List(
            table.Rows.Where(row => read.Any(column => marked.Contains((row.Line, column)))).Select(row => $"{row.Line}")
        );
        if (lines.Length > 0)
        {
            table.Note(
                "footnotes",
                $"the footnotes to the numbers in line {lines} were not read. If one says that a flux is a lower limit, write "
                    + "it like >30."
            );
        }
    }

    // A command for a footnote, or raised text that is a letter or a dagger, and so no exponent or error.
    [GeneratedRegex(
        @"\\(table(note|foot)mark|footnote|tnote|textsuperscript)|\[\^"
            + @"|(\^|<sup>)[{ ]*(\\(math|text)?(rm|it)?\b[{ ]*)?([a-zA-Z*†‡]|\\(d?dag|ast|star))"
    )]
    private static partial Regex Mark();
}
