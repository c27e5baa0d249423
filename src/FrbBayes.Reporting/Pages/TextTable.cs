namespace FrbBayes.Reporting.Pages;

/// <summary>A table of plain text. Each format does its own escaping.</summary>
/// <param name="Caption">What it shows.</param>
/// <param name="Headers">One for each column; a line break parts a header's two lines.</param>
/// <param name="Rows">The cells.</param>
/// <param name="Notes">Sentences to go under it.</param>
internal sealed record TextTable(
    string Caption,
    string[] Headers,
    IReadOnlyList<string[]> Rows,
    params IReadOnlyList<string> Notes
)
{
    /// <summary>How many columns, from the first, hold names rather than numbers.</summary>
    public int NameColumns { get; init; } = 1;

    /// <summary>Drops the columns of numbers in which nothing exists.</summary>
    public TextTable WithoutEmptyColumns() =>
        Keep(
            Enumerable.Range(0, Headers.Length).Where(i => i < NameColumns || Rows.Any(row => row[i] is not (Prose.Absent or "")))
        );

    /// <summary>As many tables as it takes to fit a width without breaking a number, each repeating the names.</summary>
    public IEnumerable<TextTable> SplitToFit(int width, int gap)
    {
        int Width(int column) =>
            gap + Rows.Select(row => row[column]).Concat(Headers[column].Split('\n')).Max(cell => cell.Length);
        int next = NameColumns;
        do
        {
            List<int> columns = [.. Enumerable.Range(0, NameColumns)];
            while (next < Headers.Length && (columns.Count == NameColumns || columns.Sum(Width) + Width(next) <= width))
                columns.Add(next++);
            yield return Keep(columns);
        } while (next < Headers.Length);
    }

    private TextTable Keep(IEnumerable<int> columns) =>
        this with
        {
            Headers = [.. columns.Select(i => Headers[i])],
            Rows = [.. Rows.Select(row => columns.Select(i => row[i]).ToArray())],
        };
}
