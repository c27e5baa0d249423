namespace FrbBayes.Reporting.Pages;

/// <summary>A table of plain text. Each format does its own escaping.</summary>
public sealed class TextTable(
    string caption,
    IReadOnlyList<string> headers,
    IReadOnlyList<IReadOnlyList<string>> rows,
    params IReadOnlyList<string> notes
)
{
    private static readonly string[] Verbatim = ["survey", "group", "session", "burst", "beam", "model", "name", "prior", "file"];

    /// <summary>What it shows.</summary>
    public string Caption => caption;

    /// <summary>One for each column. A line break parts a header's two lines.</summary>
    public IReadOnlyList<string> Headers => headers;

    /// <summary>The cells.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Rows => rows;

    /// <summary>Sentences to go under it.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>How many columns, from the first, hold names rather than numbers.</summary>
    public int NameColumns { get; internal set; } = 1;

    /// <summary>Whether a column holds users' own names or text to copy, in which nothing is a symbol.</summary>
    internal bool IsVerbatim(int column) => Verbatim.Contains(headers[column]);

    /// <summary>As many tables as it takes to fit a width without breaking a number, each repeating the names.</summary>
    public IEnumerable<TextTable> SplitToFit(int width, int gap)
    {
        int Width(int column) =>
            gap + rows.Select(row => row[column]).Concat(headers[column].Split('\n')).Max(cell => cell.Length);
        int next = NameColumns;
        do
        {
            List<int> columns = [.. Enumerable.Range(0, NameColumns)];
            while (next < headers.Count && (columns.Count == NameColumns || columns.Sum(Width) + Width(next) <= width))
                columns.Add(next++);
            yield return Keep(columns);
        } while (next < headers.Count);
    }

    /// <summary>Drops the columns of numbers in which nothing exists.</summary>
    internal TextTable WithoutEmptyColumns()
    {
        bool IsKept(int column) => column < NameColumns || rows.Any(row => row[column] is not (Prose.Absent or ""));
        return Keep([.. Enumerable.Range(0, headers.Count).Where(IsKept)]);
    }

    private TextTable Keep(List<int> columns) =>
        new(caption, columns.ConvertAll(i => headers[i]), [.. rows.Select(row => columns.ConvertAll(i => row[i]))], notes)
        {
            NameColumns = NameColumns,
        };
}
