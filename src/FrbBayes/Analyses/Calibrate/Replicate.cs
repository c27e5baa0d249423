namespace FrbBayes.Analyses.Calibrate;

/// <summary>One simulated data set's outcome. This is what a long run saves, so its layout is a file format.</summary>
/// <param name="Index">With the seed, it fixes every random number.</param>
/// <param name="Bursts">How many bursts were simulated.</param>
/// <param name="Fits">For each alternative, the outcome by parameter; null where there was no fit.</param>
internal sealed record Replicate(int Index, long Bursts, IReadOnlyList<IReadOnlyDictionary<string, ReplicateFit>?> Fits);

/// <summary>One parameter's estimates in one replicate.</summary>
internal sealed record ReplicateFit
{
    public double? Estimate { get; init; }

    public double? Median { get; init; }

    public Interval? Wald { get; init; }

    public Interval? Profile { get; init; }

    public Interval? Bootstrap { get; init; }

    public Interval? Posterior { get; init; }

    /// <summary>How many of the thinned draws lie below the truth.</summary>
    public int? Rank { get; init; }
}
