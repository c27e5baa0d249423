namespace FrbBayes.Reporting.Charts;

internal enum Scale
{
    Linear,
    Log,

    /// <summary>log(1 + n), which has room for a count of zero.</summary>
    Count,

    /// <summary>Named rows at 0, 1, …, from the top down.</summary>
    Rows,
}

/// <summary>An axis from one value to another. A position is a value on its scale: the log₁₀, on a logarithmic one.</summary>
internal sealed record Axis(Formula Label, double Low, double High, Scale Scale = Scale.Linear)
{
    public string Unit { get; init; } = "";

    public IReadOnlyList<string> RowNames { get; private init; } = [];

    /// <summary>Whether only whole numbers mean anything on it.</summary>
    public bool IsWhole { get; init; }

    public bool ShowsWords { get; private init; } = true;

    public bool ShowsTicks { get; init; } = true;

    public Formula LabelWithUnit => Unit.Length == 0 ? Label : Label + $" ({Unit})";

    /// <summary>The position of <see cref="Low"/>.</summary>
    public double Start => Position(Low);

    public double Span => Position(High) - Start;

    /// <summary>An axis that holds the finite values, with a margin.</summary>
    public static Axis Around(Formula label, ReadOnlySpan<double> values, Scale scale = Scale.Linear, double margin = 0.05)
    {
        var axis = new Axis(label, 0, 1, scale);
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (double value in values)
        {
            double position = axis.Position(value);
            if (!double.IsFinite(position))
                continue;
            low = Math.Min(low, position);
            high = Math.Max(high, position);
        }

        if (low > high)
            low = high = 0;
        double room = high - low > 1e-12 * Math.Abs(high) ? margin * (high - low) : 0.5;
        return axis with { Low = axis.Value(low - room), High = axis.Value(high + room) };
    }

    /// <summary>One row for each name, the first at the top.</summary>
    public static Axis Rows(IReadOnlyList<string> names) => new("", names.Count - 0.4, -0.6, Scale.Rows) { RowNames = names };

    /// <summary>The same axis without words, for a panel that shares it with another.</summary>
    public Axis Unlabelled() => this with { ShowsWords = false };

    public double Position(double value) =>
        Scale switch
        {
            Scale.Log => Math.Log10(value),
            Scale.Count => Math.Log10(1 + value),
            Scale.Rows => -value,
            _ => value,
        };

    public double Value(double position) =>
        Scale switch
        {
            Scale.Log => double.Exp10(position),
            Scale.Count => double.Exp10(position) - 1,
            Scale.Rows => -position,
            _ => position,
        };

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double Share(double value) => (Position(value) - Start) / Span;

    public double ValueAt(double share) => Value(Start + share * Span);

    /// <summary>Evenly spaced values from end to end, enough for a smooth curve.</summary>
    public double[] Steps()
    {
        var values = new double[151];
        for (int i = 0; i < values.Length; i++)
            values[i] = ValueAt(i / (values.Length - 1.0));
        return values;
    }
}
