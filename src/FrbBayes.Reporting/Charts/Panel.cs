namespace FrbBayes.Reporting.Charts;

/// <summary>One pair of axes and the series on them, the first at the back.</summary>
/// <param name="name">Tells it from the figure's other panels in the CSV.</param>
/// <param name="x">The axis across.</param>
/// <param name="y">The axis up.</param>
/// <param name="height">Of the frame, in hundredths of an inch.</param>
internal sealed class Panel(string name, Axis x, Axis y, float height)
{
    private readonly List<Series> series = [];

    public string Name => name;

    public Axis X => x;

    public Axis Y => y;

    public float Height => height;

    /// <summary>Phrases above the frame. They share a line if there is room.</summary>
    public IReadOnlyList<Formula> Title { get; init; } = [];

    public IReadOnlyList<Series> Series => series;

    public void Line(string name, Curve curve, Look look, bool inLegend = true) => Lines(name, [curve], look, inLegend);

    public void Lines(string name, IReadOnlyList<Curve> curves, Look look, bool inLegend = true) =>
        Add(new Series(name, Mark.Line, look, Parts(curves), inLegend));

    public void VerticalLine(string name, double at, Look look, bool inLegend = true) =>
        Line(name, new Curve([at, at], [y.Low, y.High]), look, inLegend);

    /// <summary>A range of y at each x.</summary>
    public void Band(string name, double[] xs, Interval[] ranges, Look look, bool inLegend = true)
    {
        var data = new Datum[xs.Length];
        for (int i = 0; i < data.Length; i++)
            data[i] = new Datum(xs[i], double.NaN) { YRange = ranges[i] };
        Add(new Series(name, Mark.Band, look, data, inLegend));
    }

    /// <summary>A range of x at each y.</summary>
    public void SidewaysBand(string name, Interval[] ranges, double[] ys, Look look)
    {
        var data = new Datum[ys.Length];
        for (int i = 0; i < data.Length; i++)
            data[i] = new Datum(double.NaN, ys[i]) { XRange = ranges[i] };
        Add(new Series(name, Mark.Band, look, data, InLegend: true));
    }

    public void Region(string name, IReadOnlyList<Curve> loops, Look look, bool inLegend = true) =>
        Add(new Series(name, Mark.Region, look, Parts(loops), inLegend));

    public void Points(string name, IEnumerable<Datum> points, Look look, bool inLegend = true) =>
        Add(new Series(name, Mark.Points, look, [.. points], inLegend));

    private static List<Datum> Parts(IReadOnlyList<Curve> curves)
    {
        List<Datum> data = [];
        for (int part = 0; part < curves.Count; part++)
        {
            string label = curves.Count > 1 ? $"part {part + 1}" : "";
            for (int i = 0; i < curves[part].Xs.Length; i++)
                data.Add(new Datum(curves[part].Xs[i], curves[part].Ys[i]) { Label = label });
        }

        return data;
    }

    private void Add(Series added)
    {
        if (added.Data.Count > 0)
            series.Add(added);
    }
}
