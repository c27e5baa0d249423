using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

internal enum Dashes
{
    Solid,
    Dashed,
    Dotted,
}

/// <summary>How a line is drawn.</summary>
internal sealed record Pen(SKColor Colour, float Width = 1.4f, Dashes Dashes = Dashes.Solid)
{
    public void Stroke(SKCanvas canvas, SKPath path)
    {
        using SKPathEffect? effect = Dashes switch
        {
            Dashes.Dashed => SKPathEffect.CreateDash([4.5f, 2.5f], 0),
            Dashes.Dotted => SKPathEffect.CreateDash([Width, 2], 0),
            _ => null,
        };
        using var paint = new SKPaint
        {
            Color = Colour,
            IsAntialias = true,
            IsStroke = true,
            StrokeWidth = Width,
            StrokeJoin = SKStrokeJoin.Bevel,
            PathEffect = effect,
        };
        canvas.DrawPath(path, paint);
    }

    public void Stroke(SKCanvas canvas, SKPoint from, SKPoint to)
    {
        using var path = new SKPath();
        path.MoveTo(from);
        path.LineTo(to);
        Stroke(canvas, path);
    }

    public void Fill(SKCanvas canvas, SKPath path)
    {
        using var paint = new SKPaint { Color = Colour, IsAntialias = true };
        canvas.DrawPath(path, paint);
    }
}
