using ScottPlot;
using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>
/// A figure laid out at its printed size. Each row and column gets the room that its numbers and labels need, and the legend
/// goes where it cannot hide data.
/// </summary>
internal sealed class Sheet : IDisposable
{
    private const float Margin = 4;
    private const float Gap = 6;

    private readonly Figure figure;
    private readonly List<PlacedPanel> placed = [];
    private readonly Plot legendHolder = new();
    private readonly Paint paint = Paint.NewDisposablePaint();
    private readonly Ruler[][] ups;
    private readonly Column[] columns;
    private readonly PixelRect legendArea;

    public Sheet(Figure figure)
    {
        this.figure = figure;
        Lettering.Unhinted(paint.SKFont);
        ups = [.. figure.Rows.Select(row => Array.ConvertAll(row, panel => new Ruler(panel.Y, panel.Height, isAcross: false)))];

        // The last title of a corner plot may be wider than its panel.
        columns = Columns(Margin);
        float overflow = PlacedPanel.TitleWidth(figure.Rows[^1][^1], columns[^1].Width) - columns[^1].Width;
        if (overflow > 0)
            columns = Columns(Margin + 1.2f * overflow);

        FillLegend();
        float top = Margin;
        if (HasEmptyCorner)
        {
            float height = figure.Rows[0][0].Height;
            legendArea = new PixelRect(columns[1].Left, figure.Width - Margin, Margin + 2 * height, Margin);
        }
        else if (Legend.ManualItems.Count > 0)
        {
            var room = new PixelSize(figure.Width - 2 * Margin, float.MaxValue);
            top += Legend.GetLayout(room, paint).LegendRect.Height + 3;
            legendArea = new PixelRect(Margin, figure.Width - Margin, top, Margin);
        }

        for (int row = 0; row < figure.Rows.Count; row++)
            top = PlaceRow(row, top) + Gap;
        Size = new SKSize(figure.Width, MathF.Ceiling(top - Gap + Margin));
    }

    public SKSize Size { get; }

    private Legend Legend => legendHolder.Legend;

    private bool HasEmptyCorner => figure.Rows[0].Length < columns.Length;

    public void Draw(SKCanvas canvas)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(SKRect.Create(Size), white);
        foreach (PlacedPanel panel in placed)
            panel.Draw(canvas, new PixelRect(Size.Width, Size.Height));
        Legend.Render(canvas, paint, legendArea, HasEmptyCorner ? Alignment.UpperRight : Alignment.UpperCenter);
    }

    public void Dispose()
    {
        legendHolder.Dispose();
        paint.Dispose();
    }

    private Column[] Columns(float rightMargin)
    {
        int count = figure.Rows.Max(row => row.Length);
        var numbers = new float[count];
        var beside = new float[count];
        for (int column = 0; column < count; column++)
        {
            Ruler[] rulers = [.. ups.Where(row => column < row.Length).Select(row => row[column])];
            numbers[column] = rulers.Max(ruler => ruler.LabelDepth > 0 ? ruler.NumbersDepth : 0);
            float labelled = numbers[column] + rulers.Max(ruler => ruler.LabelDepth);
            beside[column] = Math.Max(labelled, rulers.Max(ruler => ruler.NumbersDepth)) + (column == 0 ? Margin : Gap);
        }

        float[] shares = figure.ColumnShares ?? Array.ConvertAll(beside, _ => 1f);
        float perShare = (figure.Width - rightMargin - beside.Sum()) / shares.Sum();
        var all = new Column[count];
        float right = 0;
        for (int column = 0; column < count; column++)
        {
            all[column] = new Column(right + beside[column], perShare * shares[column], numbers[column]);
            right = all[column].Left + all[column].Width;
        }

        return all;
    }

    // Gives the bottom of all that it placed.
    private float PlaceRow(int row, float top)
    {
        Panel[] panels = figure.Rows[row];
        Ruler[] acrosses = [.. panels.Select((panel, column) => new Ruler(panel.X, columns[column].Width, isAcross: true))];
        float numbersBelow = acrosses.Max(ruler => ruler.NumbersDepth);
        float labelsBelow = acrosses.Max(ruler => ruler.LabelDepth);

        // A title with no panel above it needs no room of its own.
        int beneathOthers = row == 0 ? panels.Length : figure.Rows[row - 1].Length;
        top += panels.Take(beneathOthers).Select((panel, column) => PlacedPanel.TitleHeight(panel, columns[column].Width)).Max();
        for (int column = 0; column < panels.Length; column++)
        {
            (float left, float width, float numbersBeside) = columns[column];
            var frame = new PixelRect(left, left + width, top + panels[column].Height, top);
            var panel = new PlacedPanel(panels[column], frame, acrosses[column], ups[row][column]);
            placed.Add(panel with { NumbersBeside = numbersBeside, NumbersBelow = numbersBelow });
        }

        return top + panels.Max(panel => panel.Height) + numbersBelow + labelsBelow;
    }

    private void FillLegend()
    {
        IEnumerable<Series> listed = figure.Panels.SelectMany(panel => panel.Series).Where(series => series.InLegend);
        Legend.ManualItems = [.. listed.DistinctBy(series => series.Name).Select(Marks.KeyOf)];
        Legend.Orientation = HasEmptyCorner ? Orientation.Vertical : Orientation.Horizontal;
        Legend.TightHorizontalWrapping = true;
        Legend.SymbolWidth = 14;
        Legend.SymbolPadding = 4;
        Legend.Padding = new PixelPadding(1);
        Legend.InterItemPadding = new PixelPadding(0, 12, 1, 0);
        Legend.OutlineWidth = 0;
        Legend.BackgroundFillStyle.IsVisible = false;
        Legend.ShadowFillStyle.IsVisible = false;
    }

    private sealed record Column(float Left, float Width, float NumbersDepth);
}
