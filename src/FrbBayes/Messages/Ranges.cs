namespace FrbBayes;

/// <summary>What a number given by a user may be, wherever it is given.</summary>
internal static class Ranges
{
    public const double LargestFluxError = 3;
    public const double LargestGain = 1.5;

    public static bool IsPositive(double value) => value > 0 && double.IsFinite(value);
}
