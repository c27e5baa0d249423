using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

internal enum Shape
{
    Circle,
    Square,
    Diamond,
    Triangle,
    Star,
    OpenDiamond,
    VerticalBar,
    HorizontalBar,
    ArrowDown,
    ArrowLeft,
    ArrowRight,
}

/// <summary>How a point is drawn. An arrow's tip is on the point.</summary>
internal sealed record Marker(SKColor Colour, Shape Shape = Shape.Circle, float Size = 5)
{
    public void Draw(SKCanvas canvas, SKPoint at)
    {
        float radius = Size / 2;
        using var path = new SKPath();
        if (Shape == Shape.Circle)
            path.AddCircle(0, 0, radius);
        else
            path.AddPoly(Corners(radius));
        path.Offset(at);

        var pen = new Pen(Colour, 0.9f);
        if (Shape is Shape.OpenDiamond or Shape.VerticalBar or Shape.HorizontalBar)
            pen.Stroke(canvas, path);
        else
            pen.Fill(canvas, path);
    }

    private SKPoint[] Corners(float r) =>
        Shape switch
        {
            Shape.Square => Ring(4, 1.2f * r, 1.2f * r, turn: 0.5f),
            Shape.Diamond or Shape.OpenDiamond => Ring(4, 1.2f * r, 1.2f * r),
            Shape.Triangle => Ring(3, 1.3f * r, 1.3f * r),
            Shape.Star => Ring(10, 1.45f * r, 0.65f * r),
            Shape.VerticalBar => [new(0, -r), new(0, r)],
            Shape.HorizontalBar => [new(-r, 0), new(r, 0)],
            Shape.ArrowDown => [new(0, 0), new(-r, -Size), new(r, -Size)],
            Shape.ArrowLeft => [new(0, 0), new(Size, -r), new(Size, r)],
            _ => [new(0, 0), new(-Size, -r), new(-Size, r)],
        };

    // Corners clockwise from the top, at two radii in turn.
    private static SKPoint[] Ring(int count, float even, float odd, float turn = 0)
    {
        var corners = new SKPoint[count];
        for (int i = 0; i < count; i++)
        {
            float angle = MathF.Tau * (i + turn) / count;
            float radius = i % 2 == 0 ? even : odd;
            corners[i] = new SKPoint(radius * MathF.Sin(angle), -radius * MathF.Cos(angle));
        }

        return corners;
    }
}
