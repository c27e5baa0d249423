namespace FrbBayes.Inference;

/// <summary>A range of values. An open end is infinite.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    internal static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    internal static Interval Positive => new(0, double.PositiveInfinity);

    internal double Width => High - Low;

    internal bool IsFinite => double.IsFinite(Low) && double.IsFinite(High);

    /// <summary>Whether <paramref name="value"/> lies between the ends or on one.</summary>
    public bool Contains(double value) => Low <= value && value <= High;

    internal static Interval EqualTailed(Func<double, double> quantile, double level) =>
        new(quantile((1 - level) / 2), quantile((1 + level) / 2));

    internal Interval Map(Func<double, double> increasing) => new(increasing(Low), increasing(High));

    internal double Clamp(double value) => Math.Clamp(value, Low, High);
}
