namespace FrbBayes.Modelling;

/// <summary>How far shares that should be uniform are from it.</summary>
/// <param name="Count">The number of shares.</param>
/// <param name="Gap">The largest gap between their distribution function and the uniform one.</param>
internal sealed record KolmogorovSmirnov(int Count, double Gap)
{
    /// <summary>Kolmogorov's limiting series, with Stephens' (1970) correction for small samples.</summary>
    public double PValue
    {
        get
        {
            double scaled = Gap * (Math.Sqrt(Count) + 0.12 + 0.11 / Math.Sqrt(Count));
            double Term(int k) => (k % 2 * 2 - 1) * Math.Exp(-2 * k * k * scaled * scaled);
            return scaled < 0.2 ? 1 : Math.Min(1, 2 * Enumerable.Range(1, 30).Sum(Term));
        }
    }

    public static KolmogorovSmirnov Of(IEnumerable<double> shares)
    {
        double[] sorted = [.. shares.Order()];
        int n = sorted.Length;
        double gap = sorted.Select((share, i) => Math.Max(share - (double)i / n, (i + 1.0) / n - share)).Max();
        return new KolmogorovSmirnov(n, gap);
    }

    public FluxTest OfFluxes() =>
        new()
        {
            Bursts = Count,
            Statistic = Gap,
            PValue = PValue,
        };
}
