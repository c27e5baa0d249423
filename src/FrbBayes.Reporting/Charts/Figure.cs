namespace FrbBayes.Reporting.Charts;

/// <summary>A figure as numbers. Its CSV and its pictures are both made from this alone, so they cannot disagree.</summary>
/// <param name="Name">Of its files.</param>
/// <param name="Caption">For the report.</param>
/// <param name="Width">In hundredths of an inch.</param>
/// <param name="Rows">Its panels, from the top left. A row may stop short, as in a corner plot.</param>
internal sealed record Figure(string Name, string Caption, float Width, IReadOnlyList<Panel[]> Rows)
{
    private const int MostInOneColumn = 5;

    /// <summary>The relative widths of the columns. By default they are equal.</summary>
    public float[]? ColumnShares { get; init; }

    public IEnumerable<Panel> Panels => Rows.SelectMany(row => row);

    /// <summary>Panels one above another in a journal's column, or in two if that would be taller than a page.</summary>
    public static Figure Of(string name, string caption, params IReadOnlyList<Panel> panels) =>
        panels.Count <= MostInOneColumn
            ? new Figure(name, caption, Style.Column, [.. panels.Chunk(1)])
            : new Figure(name, caption, Style.TwoColumns, [.. panels.Chunk(2)]);
}
