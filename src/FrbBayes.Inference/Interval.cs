using System.Text.Json.Serialization;

namespace FrbBayes.Inference;

/// <summary>A range of values. An open end is infinite.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
public readonly record struct Interval(double Low, double High)
{
    /// <summary>The whole real line.</summary>
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>From zero upwards.</summary>
    public static Interval Positive => new(0, double.PositiveInfinity);

    /// <summary>The distance between the ends.</summary>
    [JsonIgnore]
    public double Width => High - Low;

    /// <summary>Whether neither end is open.</summary>
    [JsonIgnore]
    public bool IsFinite => double.IsFinite(Low) && double.IsFinite(High);

    /// <summary>The range that holds <paramref name="level"/> of a distribution, and leaves equal tails.</summary>
    public static Interval EqualTailed(Func<double, double> quantile, double level) =>
        new(quantile((1 - level) / 2), quantile((1 + level) / 2));

    /// <summary>Whether <paramref name="value"/> lies between the ends or on one.</summary>
    public bool Contains(double value) => Low <= value && value <= High;

    /// <summary>The image of the range under an increasing function.</summary>
    public Interval Map(Func<double, double> increasing) => new(increasing(Low), increasing(High));

    /// <summary>The nearest value within the range.</summary>
    public double Clamp(double value) => Math.Clamp(value, Low, High);

    /// <summary>The two ends.</summary>
    public override string ToString() => $"Interval {{ Low = {Low}, High = {High} }}";
}
