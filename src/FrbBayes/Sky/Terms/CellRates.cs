namespace FrbBayes.Sky.Terms;

/// <summary>Scratch rows, padded to whole vectors: ln of each cell's expected count, and its slope in each parameter.</summary>
internal readonly ref struct CellRates(Span<double> rows, int width)
{
    private readonly Span<double> rows = rows;

    public Span<double> Log => rows[..width];

    public Span<double> Slope(int parameter) => rows.Slice((parameter + 1) * width, width);

    public void Clear() => rows.Clear();
}
