namespace FrbBayes.Inference.Search;

/// <summary>How hard to look for a density's mass.</summary>
internal sealed record SearchOptions
{
    /// <summary>Random climbs at first. They miss a basin that fills 5% of the prior less than once in a hundred.</summary>
    public int FewestClimbs { get; init; } = 96;

    /// <summary>
    /// Cheap climbs are up to this many times as numerous. A peak ten times narrower than its neighbour has a basin far below 5%.
    /// </summary>
    public double MostMultiple { get; init; } = 5;

    /// <summary>The most, if the census asks for more. It is enough for two thousand modes.</summary>
    public int MostClimbs { get; init; } = 32_768;

    /// <summary>The quantiles of its prior at which each coordinate is held. The median is a narrow prior's own peak.</summary>
    public IReadOnlyList<double> ScanQuantiles { get; init; } = [0.5, 0.02, 0.98, 0.14, 0.26, 0.38, 0.62, 0.74, 0.86];

    /// <summary>Null to send no particles.</summary>
    public TemperingOptions? Tempering { get; init; } = new();

    /// <summary>Only the first start is climbed. It is the control in tests of the search.</summary>
    public static SearchOptions None { get; } = new() { FewestClimbs = 0, MostClimbs = 0, ScanQuantiles = [], Tempering = null };

    /// <summary>For one of many refits of a model that has been searched in full.</summary>
    public static SearchOptions Refit { get; } =
        new() { FewestClimbs = 12, MostMultiple = 1, MostClimbs = 192, Tempering = null };

    /// <summary>The same where each climb takes a good part of a second.</summary>
    public static SearchOptions CostlyRefit { get; } = Refit with { MostClimbs = 4, FewestClimbs = 4, ScanQuantiles = [] };

    /// <summary>For a model that has listed its own modes.</summary>
    public SearchOptions WithoutRandomClimbs() => this with { FewestClimbs = 0, MostClimbs = 0, ScanQuantiles = [] };

    /// <summary>
    /// A climb costs about the dimension times a gradient. Beyond the cost of ten parameters with free gradients, the first
    /// climbs and the scan are cut to a third, and the most climbs in proportion. The census says if that was too few.
    /// </summary>
    public SearchOptions SuitedTo(ILogDensity density)
    {
        double cost = density.Dimension * density.GradientCost / 10.0;
        if (cost <= 1)
            return this with { FewestClimbs = Math.Min((int)(FewestClimbs * Math.Min(1 / cost, MostMultiple)), MostClimbs) };
        return this with
        {
            FewestClimbs = FewestClimbs / 3,
            MostClimbs = Math.Max((int)(MostClimbs / cost), FewestClimbs),
            ScanQuantiles = [.. ScanQuantiles.Take(ScanQuantiles.Count / 3)],
        };
    }
}
