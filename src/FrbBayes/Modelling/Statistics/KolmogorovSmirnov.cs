namespace FrbBayes.Modelling.Statistics;

/// <summary>How far shares that should be uniform are from it.</summary>
/// <param name="Count">The number of shares.</param>
/// <param name="Gap">The largest gap between their distribution function and the uniform one.</param>
internal sealed record KolmogorovSmirnov(int Count, double Gap)
{
    private const int Terms = 30;

    /// <summary>Kolmogorov's limiting series, with Stephens' (1970) correction for small samples.</summary>
    public double PValue
    {
        get
        {
            double scaled = Gap * (Math.Sqrt(Count) + 0.12 + 0.11 / Math.Sqrt(Count));
            double sum = 0;
            for (int k = 1; k <= Terms; k++)
                sum += (k % 2 * 2 - 1) * Math.Exp(-2 * k * k * scaled * scaled);
            return scaled < 0.2 ? 1 : Math.Min(1, 2 * sum);
        }
    }

    public static KolmogorovSmirnov Of(IEnumerable<double> shares)
    {
        double[] sorted = [.. shares];
        Array.Sort(sorted);
        int n = sorted.Length;
        double gap = 0;
        for (int i = 0; i < n; i++)
            gap = Math.Max(gap, Math.Max(sorted[i] - (double)i / n, (i + 1.0) / n - sorted[i]));
        return new KolmogorovSmirnov(n, gap);
    }
}
