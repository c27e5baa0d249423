using ScottPlot;
using ScottPlot.Plottables;

namespace FrbBayes.Reporting.Drawing;

/// <summary>Adds a panel's series to its ScottPlot plot, whose coordinates are positions on the axes' scales.</summary>
internal sealed class Marks(Plot plot, Axis x, Axis y, PixelRect frame)
{
    private const float ArrowLength = 6;

    public static LegendItem KeyOf(Series series)
    {
        Look look = series.Look;
        var key = new LegendItem { LabelText = series.Name.Visible() };
        Lettering.Prepare(key.LabelStyle, key.LabelText);
        if (look.Fill is { } fill)
            key.FillColor = fill;
        else if (series.Mark == Mark.Points && look.Marker != MarkerShape.None)
            key.MarkerStyle = MarkerOf(look);
        else
            key.LineStyle = LineOf(look);
        return key;
    }

    public void Add(Series series)
    {
        switch (series.Mark)
        {
            case Mark.Line:
                Parts(series.Data).ForEach(part => AddLine(part, series.Look));
                break;
            case Mark.Band:
                AddBand(series.Data, series.Look);
                break;
            case Mark.Region:
                AddRegion(Parts(series.Data), series.Look);
                break;
            case Mark.Points:
                AddBars(series.Data, series.Look);
                AddMarkers(series.Data, series.Look);
                break;
        }
    }

    private static LineStyle LineOf(Look look) =>
        new(look.LineWidth, look.Colour, look.Pattern) { StrokeJoin = SkiaSharp.SKStrokeJoin.Bevel };

    private static MarkerStyle MarkerOf(Look look) =>
        new(look.Marker, look.MarkerSize, look.Colour) { LineWidth = Math.Min(look.LineWidth, 1) };

    // What is far off the page, such as zero on a logarithmic axis, is brought nearer so that it can be drawn and clipped.
    private static double Near(Axis axis, double value)
    {
        double share = axis.Share(value);
        return axis.Start + axis.Span * (double.IsNaN(share) ? -20 : Math.Clamp(share, -20, 20));
    }

    // The shoelace formula.
    private static bool IsClockwise(Coordinates[] loop)
    {
        double area = 0;
        for (int i = 0; i < loop.Length; i++)
        {
            Coordinates next = loop[(i + 1) % loop.Length];
            area += (next.X - loop[i].X) * (next.Y + loop[i].Y);
        }

        return area > 0;
    }

    private Coordinates At(double across, double up) => new(Near(x, across), Near(y, up));

    private Coordinates[] Path(Datum[] data) => Array.ConvertAll(data, datum => At(datum.X, datum.Y));

    private List<Coordinates[]> Parts(IReadOnlyList<Datum> data) =>
        [.. data.GroupBy(datum => datum.Label).Select(part => Path([.. part]))];

    private void AddLine(Coordinates[] points, Look look)
    {
        if (look.LineWidth == 0)
            return;
        Scatter line = plot.Add.ScatterLine(points, look.Colour);
        line.LineStyle = LineOf(look);
        line.MarkerStyle.IsVisible = false;
        plot.Add.Plottable(new EndOfDashes());
    }

    private void AddFill(Coordinates[] corners, Look look)
    {
        if (look.Fill is not { } fill)
            return;
        Polygon polygon = plot.Add.Polygon(corners);
        polygon.FillColor = fill;
        polygon.LineWidth = 0;
        polygon.MarkerStyle.IsVisible = false;
    }

    private void AddBand(IReadOnlyList<Datum> data, Look look)
    {
        var outline = new Coordinates[2 * data.Count];
        for (int i = 0; i < data.Count; i++)
        {
            Datum datum = data[i];
            outline[i] = At(datum.XRange?.Low ?? datum.X, datum.YRange?.Low ?? datum.Y);
            outline[^(i + 1)] = At(datum.XRange?.High ?? datum.X, datum.YRange?.High ?? datum.Y);
        }

        AddFill(outline, look);
        AddLine(outline[..data.Count], look);
        AddLine(outline[data.Count..], look);
    }

    private void AddRegion(List<Coordinates[]> loops, Look look)
    {
        // A polygon has one outline, so a hole is reached by a path that is then retraced.
        bool hasHoles = loops.Exists(loop => IsClockwise(loop) != IsClockwise(loops[0]));
        if (hasHoles)
            AddFill([.. loops.SelectMany(loop => (Coordinates[])[.. loop, loop[0], loops[0][0]])], look);
        else
            loops.ForEach(loop => AddFill(loop, look));
        loops.ForEach(loop => AddLine([.. loop, loop[0]], look));
    }

    private void AddBars(IReadOnlyList<Datum> data, Look look)
    {
        foreach (Datum datum in data)
        {
            if (datum.YRange is { } up)
                AddBar(At(datum.X, up.Low), At(datum.X, up.High), look);
            if (datum.XRange is not { } across)
                continue;

            // An arrowhead takes the place of an end that lies off the axis.
            double inset = ArrowLength / frame.Width;
            double low = across.Low < x.Low ? x.ValueAt(inset) : across.Low;
            double high = across.High > x.High ? x.ValueAt(1 - inset) : across.High;
            AddBar(At(low, datum.Y), At(high, datum.Y), look);
            if (across.Low < x.Low)
                AddArrow(At(low, datum.Y), At(x.Low, datum.Y), look);
            if (across.High > x.High)
                AddArrow(At(high, datum.Y), At(x.High, datum.Y), look);
        }
    }

    private void AddBar(Coordinates from, Coordinates to, Look look) =>
        plot.Add.Line(from, to).LineStyle = new LineStyle(look.LineWidth, look.Fill ?? look.Colour);

    private void AddArrow(Coordinates from, Coordinates tip, Look look)
    {
        Arrow arrow = plot.Add.Arrow(from, tip);
        arrow.ArrowFillColor = look.Fill ?? look.Colour;
        arrow.ArrowLineWidth = 0;
        arrow.ArrowWidth = look.LineWidth;
        arrow.ArrowheadLength = ArrowLength;
        arrow.ArrowheadAxisLength = ArrowLength;
        arrow.ArrowheadWidth = ArrowLength;
    }

    // One for each hundredth of an inch, so that a million points make no larger a picture than a thousand.
    private void AddMarkers(IReadOnlyList<Datum> data, Look look)
    {
        HashSet<int> taken = [];
        List<Coordinates> points = [];
        foreach (Datum datum in data)
        {
            if (look.Marker == MarkerShape.None || !double.IsFinite(x.Share(datum.X) + y.Share(datum.Y)))
                continue;
            int column = (int)(x.Share(datum.X) * frame.Width);
            int row = (int)(y.Share(datum.Y) * frame.Height);
            if (taken.Add((column << 16) + row))
                points.Add(At(datum.X, datum.Y));
        }

        if (points.Count > 0)
            plot.Add.Markers(points.ToArray(), color: look.Colour).MarkerStyle = MarkerOf(look);
    }

    // ScottPlot leaves a line's dashes on its brush, and Skia complains on standard error when it then fills a marker in SVG.
    private sealed class EndOfDashes : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => rp.Paint.SKPathEffect = null!;
    }
}
