using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>Points in order, in data units.</summary>
internal sealed record Curve(double[] Xs, double[] Ys);

/// <summary>One pair of axes, drawn on in data units.</summary>
internal sealed class Panel(Axis x, Axis y, SKRect area)
{
    private readonly List<Action<SKCanvas>> marks = [];

    public Axis X => x;

    public Axis Y => y;

    /// <summary>Where the data go in the figure. Labels lie outside it.</summary>
    public SKRect Area => area;

    public void Line(double[] xs, double[] ys, Pen pen) =>
        marks.Add(canvas =>
        {
            using var path = new SKPath();
            path.AddPoly(Place(xs, ys), close: false);
            pen.Stroke(canvas, path);
        });

    public void VerticalLine(double at, Pen pen) => Line([at, at], [y.Low, y.High], pen);

    /// <summary>Both edges of a band, as lines.</summary>
    public void Edges(double[] xs, Interval[] band, Pen pen)
    {
        Line(xs, Lows(band), pen);
        Line(xs, Highs(band), pen);
    }

    public void Band(double[] xs, Interval[] band, SKColor colour) =>
        Between(new Curve(xs, Lows(band)), new Curve(xs, Highs(band)), colour);

    /// <summary>Fills between two curves that run the same way.</summary>
    public void Between(Curve one, Curve other, SKColor colour)
    {
        double[] xs = [.. one.Xs, .. other.Xs];
        double[] ys = [.. one.Ys, .. other.Ys];
        Array.Reverse(xs, one.Xs.Length, other.Xs.Length);
        Array.Reverse(ys, one.Xs.Length, other.Xs.Length);
        Fill([new Curve(xs, ys)], colour);
    }

    /// <summary>Fills closed loops. One that lies inside another is a hole.</summary>
    public void Fill(IReadOnlyList<Curve> loops, SKColor colour, Pen? edge = null) =>
        marks.Add(canvas =>
        {
            using var path = new SKPath { FillType = SKPathFillType.EvenOdd };
            foreach (Curve loop in loops)
                path.AddPoly(Place(loop.Xs, loop.Ys));
            new Pen(colour).Fill(canvas, path);
            edge?.Stroke(canvas, path);
        });

    /// <summary>Markers, one for each unit of the page, so that a million points make no larger a file than a thousand.</summary>
    public void Points(double[] xs, double[] ys, Marker marker) =>
        marks.Add(canvas =>
        {
            var taken = new HashSet<int>();
            foreach (SKPoint point in Place(xs, ys))
            {
                if (taken.Add(((int)point.X << 16) + (int)point.Y))
                    marker.Draw(canvas, point);
            }
        });

    /// <summary>An interval along a row, with an arrowhead where an end lies off the axis.</summary>
    public void Bar(double row, Interval range, double? centre, Pen pen)
    {
        double inset = 5 / area.Width;
        double low = range.Low < x.Low ? x.ValueAt(inset) : range.Low;
        double high = range.High > x.High ? x.ValueAt(1 - inset) : range.High;
        Line([low, high], [row, row], pen);
        if (range.Low < x.Low)
            Points([x.Low], [row], new Marker(pen.Colour, Shape.ArrowLeft, 7));
        if (range.High > x.High)
            Points([x.High], [row], new Marker(pen.Colour, Shape.ArrowRight, 7));
        if (centre is { } known)
            Points([known], [row], new Marker(pen.Colour, Size: 6));
    }

    public void Draw(SKCanvas canvas)
    {
        canvas.Save();
        canvas.ClipRect(area);
        foreach (Action<SKCanvas> mark in marks)
            mark(canvas);
        canvas.Restore();
        Frame.Draw(canvas, x, y, area);
    }

    public static double[] Lows(Interval[] band) => Array.ConvertAll(band, range => range.Low);

    public static double[] Highs(Interval[] band) => Array.ConvertAll(band, range => range.High);

    // What is far off the page, such as zero on a logarithmic axis, is brought nearer so that it can be drawn and clipped.
    private static float Near(double share) => double.IsNaN(share) ? -20 : (float)Math.Clamp(share, -20, 20);

    private SKPoint[] Place(double[] xs, double[] ys)
    {
        var points = new SKPoint[xs.Length];
        for (int i = 0; i < points.Length; i++)
        {
            points[i].X = area.Left + Near(x.Share(xs[i])) * area.Width;
            points[i].Y = area.Bottom - Near(y.Share(ys[i])) * area.Height;
        }

        return points;
    }
}
