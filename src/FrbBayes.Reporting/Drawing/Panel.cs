using ScottPlot;

namespace FrbBayes.Reporting.Drawing;

/// <summary>One pair of axes, drawn on in data units.</summary>
internal sealed class Panel
{
    public Panel(Axis x, Axis y, PixelRect area)
    {
        (X, Y, Area) = (x, y, area);
        foreach (
            (IAxis drawn, Axis axis, double room) in new (IAxis, Axis, double)[]
            {
                (Plot.Axes.Bottom, x, area.Width / 42),
                (Plot.Axes.Left, y, area.Height / 28),
            }
        )
        {
            drawn.TickGenerator = axis.Ticks(room);
            (drawn.Label.Text, drawn.Label.FontSize, drawn.Label.Bold) = (axis.Label, Style.LabelSize, false);
            (drawn.TickLabelStyle.FontSize, drawn.MajorTickStyle.Length, drawn.MinorTickStyle.Length) = (Style.TickSize, 4, 2);
        }

        Plot.Axes.SetLimits(x.Plotted.Low, x.Plotted.High, y.Plotted.Low, y.Plotted.High);
    }

    public Plot Plot { get; } = Style.NewPlot();

    public Axis X { get; }

    public Axis Y { get; }

    /// <summary>Where the data go in the figure. Labels lie outside it.</summary>
    public PixelRect Area { get; }

    public void Line(IEnumerable<(double X, double Y)> points, Color colour, LinePattern? pattern = null, float width = 1.4f)
    {
        var line = Plot.Add.ScatterLine(Place(points), colour);
        (line.LineWidth, line.LinePattern) = (width, pattern ?? LinePattern.Solid);
        if (pattern is not null)
            Plot.Add.Plottable(new EndOfDashes());
    }

    /// <summary>Both edges of a band, as lines.</summary>
    public void Edges(double[] xs, Interval[] band, Color colour, LinePattern pattern)
    {
        Line(xs.Zip(band, (x, range) => (x, range.Low)), colour, pattern, 1.1f);
        Line(xs.Zip(band, (x, range) => (x, range.High)), colour, pattern, 1.1f);
    }

    public void Band(double[] xs, Interval[] band, Color colour) =>
        Fill(xs.Zip(band, (x, range) => (x, range.Low)).Concat(xs.Zip(band, (x, range) => (x, range.High)).Reverse()), colour);

    public void Fill(IEnumerable<(double X, double Y)> outline, Color colour, Color? edge = null)
    {
        var polygon = Plot.Add.Polygon(Place(outline));
        (polygon.FillColor, polygon.LineColor, polygon.LineWidth) = (colour, edge ?? colour, edge is null ? 0 : 0.8f);
    }

    /// <summary>
    /// Markers, one for each half-unit of the page, so that a million points make no larger a file than a thousand.
    /// </summary>
    public void Points(
        IEnumerable<(double X, double Y)> points,
        Color colour,
        MarkerShape shape = MarkerShape.FilledCircle,
        float size = 5
    )
    {
        double perX = 2 * Area.Width / X.Plotted.Width,
            perY = 2 * Area.Height / Y.Plotted.Width;
        Coordinates[] distinct = [.. Place(points).DistinctBy(point => (Math.Round(point.X * perX), Math.Round(point.Y * perY)))];
        if (distinct.Length > 0)
            Plot.Add.Markers(distinct, shape, size, colour).MarkerStyle.LineWidth = 1;
    }

    /// <summary>An interval along a row, with an arrowhead where an end lies off the axis.</summary>
    public void Bar(double row, Interval range, double? centre, Color colour, float width = 2)
    {
        Line([(X.Range.Clamp(range.Low), row), (X.Range.Clamp(range.High), row)], colour, width: width);
        foreach (int side in (int[])[-1, 1])
        {
            double tip = side < 0 ? X.Plotted.Low : X.Plotted.High,
                back = X.Value(tip - side * 7 * X.Plotted.Width / Area.Width),
                half = 3.5 * Y.Plotted.Width / Area.Height;
            if (side < 0 ? range.Low < X.Range.Low : range.High > X.Range.High)
                Fill([(X.Value(tip), row), (back, row - half), (back, row + half)], colour);
        }

        Points(centre is { } x ? [(x, row)] : [], colour, size: 6);
    }

    public void VerticalLine(double x, Color colour, LinePattern? pattern = null) =>
        Line([(x, Y.Range.Low), (x, Y.Range.High)], colour, pattern, 1);

    // What is far off the page, such as zero on a logarithmic axis, is brought nearer so that it can be drawn and clipped.
    private Coordinates[] Place(IEnumerable<(double X, double Y)> points)
    {
        static double Near(Axis axis, double value)
        {
            double middle = (axis.Plotted.Low + axis.Plotted.High) / 2,
                reach = 20 * Math.Abs(axis.Plotted.Width);
            return axis.Position(value) is var position && double.IsNaN(position)
                ? middle - reach
                : Math.Clamp(position, middle - reach, middle + reach);
        }

        return [.. points.Select(point => new Coordinates(Near(X, point.X), Near(Y, point.Y)))];
    }

    /// <summary>
    /// ScottPlot leaves a line's dashes on its shared paint, and Skia's SVG writer complains when a marker inherits them.
    /// </summary>
    private sealed class EndOfDashes : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => rp.Paint.SKPathEffect = null!;
    }
}
