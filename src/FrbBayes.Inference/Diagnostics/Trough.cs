namespace FrbBayes.Inference.Diagnostics;

/// <summary>A deep dip in the density of one quantity, between two parts that each hold some of its draws.</summary>
/// <param name="Position">Where the draws are thinnest.</param>
/// <param name="Margin">How much deeper it is than it need be, in the logarithm of the density.</param>
internal sealed record Trough(double Position, double Margin)
{
    // The density must fall to 1/e of the lower of the two peaks, by two standard errors.
    private const double LeastDepth = 1;
    private const double ErrorsPastDepth = 2;

    // Among a thousand blocks of a flat density, chance makes the widest and the narrowest differ by up to five standard errors.
    private const double ErrorsPastChance = 7;
    private const int SmallestBlock = 16;

    /// <summary>
    /// The deepest trough, or null. The sorted draws are cut into blocks of equal count, whose widths give the density
    /// (Loftsgaarden and Quesenberry 1965). So a needle and a plateau are resolved alike. Blocks of every size are tried.
    /// </summary>
    /// <param name="draws">Nearly independent ones.</param>
    public static Trough? In(IEnumerable<double> draws)
    {
        double[] sorted = [.. draws.Distinct().Order()];
        Trough? deepest = null;
        for (int size = SmallestBlock; 3 * size < sorted.Length; size *= 2)
        {
            double[] widths =
                [.. Enumerable.Range(0, (sorted.Length - 1) / size).Select(i => sorted[(i + 1) * size] - sorted[i * size])];
            double[] narrowestAfter = [.. widths];
            for (int i = widths.Length - 2; i >= 0; i--)
                narrowestAfter[i] = Math.Min(widths[i], narrowestAfter[i + 1]);

            double error = Math.Sqrt(2.0 / size);
            double needed = Math.Max(LeastDepth + ErrorsPastDepth * error, ErrorsPastChance * error);
            double narrowestBefore = widths[0];
            for (int i = 1; i < widths.Length - 1; i++)
            {
                double margin = Math.Log(widths[i] / Math.Max(narrowestBefore, narrowestAfter[i + 1])) - needed;
                if (margin > (deepest?.Margin ?? 0))
                    deepest = new Trough(WidestGap(sorted, i * size, size), margin);
                narrowestBefore = Math.Min(narrowestBefore, widths[i]);
            }
        }

        return deepest;
    }

    private static double WidestGap(double[] sorted, int first, int count)
    {
        int below = Enumerable.Range(first, count).MaxBy(i => sorted[i + 1] - sorted[i]);
        return (sorted[below] + sorted[below + 1]) / 2;
    }
}
