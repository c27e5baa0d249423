namespace FrbBayes.Reporting.Charts;

internal enum Mark
{
    /// <summary>Joins the data in order. It breaks where their label changes.</summary>
    Line,

    /// <summary>Spans each datum's range, in x or in y.</summary>
    Band,

    /// <summary>Closed loops, one to a label. A loop that runs the other way round is a hole.</summary>
    Region,

    /// <summary>A marker for each datum, with a bar for each of its ranges.</summary>
    Points,
}

/// <summary>Points in order, in the axes' units.</summary>
internal sealed record Curve(double[] Xs, double[] Ys)
{
    /// <summary>The top of a histogram.</summary>
    public static Curve Steps(double[] edges, double[] heights)
    {
        var steps = new Curve(new double[2 * heights.Length], new double[2 * heights.Length]);
        for (int i = 0; i < steps.Xs.Length; i++)
        {
            steps.Xs[i] = edges[(i + 1) / 2];
            steps.Ys[i] = heights[i / 2];
        }

        return steps;
    }
}

/// <summary>One row of a figure's CSV, in the axes' units. A coordinate that has only a range is NaN.</summary>
internal sealed record Datum(double X, double Y)
{
    public Interval? XRange { get; init; }

    public Interval? YRange { get; init; }

    /// <summary>What it belongs to, such as a survey.</summary>
    public string Label { get; init; } = "";
}

/// <summary>Numbers that are drawn alike. The legend lists each name once.</summary>
internal sealed record Series(string Name, Mark Mark, Look Look, IReadOnlyList<Datum> Data, bool InLegend);
