namespace FrbBayes.Files.Tables;

/// <summary>The values that a column may hold, in its standard unit, and how to say so.</summary>
internal sealed record Allowed(Func<double, bool> Test, string Description)
{
    public static Allowed Any { get; } = new(_ => true, "a number");

    public static Allowed Positive { get; } = new(x => x > 0, "positive");

    /// <summary>For times, thresholds and sizes, whose products must stay within a double.</summary>
    public static Allowed Size { get; } = new(x => x is >= 1e-15 and <= 1e15, "positive (from 1e-15 to 1e15)");

    public static Allowed NotNegative { get; } = new(x => x >= 0, "zero or positive");

    public static Allowed Count { get; } = new(x => x is >= 0 and <= 1e9 && double.IsInteger(x), "a whole number, zero or more");

    public static Allowed Latitude { get; } = new(x => Math.Abs(x) <= 90, "between −90 and 90 degrees");

    public static Allowed Gain { get; } =
        new(
            x => x is >= 0 and <= Ranges.LargestGain,
            "a fraction of the gain at beam centre (1, 100% or 0 dB), and not a percentage or decibels unless its unit says so"
        );
}
