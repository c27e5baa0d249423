using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>A legend in columns, in a strip of its own below the panels, where it cannot hide data.</summary>
internal sealed class Legend(float width)
{
    private const float RowHeight = 14;
    private const float SymbolWidth = 18;
    private const float TextIndent = SymbolWidth + 5;
    private const float ColumnGap = 10;
    private readonly List<List<Key>> blocks = [[]];

    public float Height
    {
        get
        {
            float height = 0;
            foreach (List<Key> block in blocks)
                height += HeightOf(block);
            return height;
        }
    }

    public void Add(string label, Pen line) =>
        blocks[^1].Add(new Key(label, (canvas, at) => line.Stroke(canvas, at, new SKPoint(at.X + SymbolWidth, at.Y))));

    public void Add(string label, SKColor fill) => Add(label, new Pen(fill, 8));

    public void Add(string label, Marker marker) =>
        blocks[^1].Add(new Key(label, (canvas, at) => marker.Draw(canvas, new SKPoint(at.X + SymbolWidth / 2, at.Y))));

    /// <summary>Sets the keys that follow apart from those so far.</summary>
    public void StartBlock() => blocks.Add([]);

    public void Draw(SKCanvas canvas, float left, float top)
    {
        foreach (List<Key> block in blocks.FindAll(block => block.Count > 0))
        {
            int rows = RowsOf(block);
            int columns = (block.Count + rows - 1) / rows;
            for (int i = 0; i < block.Count; i++)
            {
                var at = new SKPoint(left + i / rows * width / columns, top + (i % rows + 0.5f) * RowHeight);
                block[i].DrawSymbol(canvas, at);
                Lettering.Draw(canvas, block[i].Label, new SKPoint(at.X + TextIndent, at.Y), Style.TickSize, SKTextAlign.Left);
            }

            top += HeightOf(block);
        }
    }

    private float HeightOf(List<Key> block) => block.Count == 0 ? 0 : RowsOf(block) * RowHeight + 5;

    private int RowsOf(List<Key> block)
    {
        float widest = 0;
        foreach (Key key in block)
            widest = Math.Max(widest, TextIndent + Lettering.Width(key.Label, Style.TickSize) + ColumnGap);
        int columns = Math.Clamp((int)(width / widest), 1, block.Count);
        return (block.Count + columns - 1) / columns;
    }

    private sealed record Key(string Label, Action<SKCanvas, SKPoint> DrawSymbol);
}
