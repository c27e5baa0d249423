using System.Text.RegularExpressions;

namespace FrbBayes.Files.Formats;

/// <summary>A line of a text table, with the further lines of any quoted cell that it leaves open.</summary>
/// <param name="Text">With a space for each line break.</param>
/// <param name="Start">Its place in the file's text.</param>
/// <param name="Line">The number of its first line.</param>
internal sealed partial record TextRecord(string Text, int Start, int Line)
{
    public bool HasContent => Text.AsSpan().Trim() is not ([] or ['#', ..]);

    /// <summary>Those that start in the first <paramref name="lines"/> lines.</summary>
    public static List<TextRecord> First(int lines, string text)
    {
        var records = new List<TextRecord>();
        for (int start = 0, line = 1; start < text.Length && line <= lines;)
        {
            int end = text.IndexOf('\n', start) is >= 0 and var found ? found : text.Length;
            ReadOnlySpan<char> first = text.AsSpan(start, end - start);
            bool isOpen = first.Count('"') % 2 == 1 && !first.TrimStart().StartsWith('#');
            if (isOpen && DelimitedRecord().Match(text, start) is { Success: true } whole)
                end = start + whole.Length;

            string record = text[start..end];
            records.Add(new TextRecord(record.Replace('\n', ' '), start, line));
            line += record.AsSpan().Count('\n') + 1;
            start = end + 1;
        }

        return records;
    }

    // Cells that are wholly quoted or have no quotes. A stray mark of inches or seconds opens nothing.
    [GeneratedRegex(
        """
        \G(?> *"(?:[^"]|""){0,5000}" *|[^"\n,;|\t]*)(?>[,;|\t](?> *"(?:[^"]|""){0,5000}" *|[^"\n,;|\t]*))*(?=\n|\z)
        """
    )]
    private static partial Regex DelimitedRecord();
}
