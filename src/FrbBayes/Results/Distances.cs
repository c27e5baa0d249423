namespace FrbBayes;

/// <summary>The middle and the range of a distribution.</summary>
public sealed class MedianAndInterval
{
    internal MedianAndInterval(double median, Interval interval)
    {
        Median = median;
        Interval = interval;
    }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>The equal-tailed interval, at the result's level.</summary>
    public Interval Interval { get; }
}

/// <summary>The redshift of a burst without a host, from its DM and its fluence.</summary>
public sealed class BurstRedshift
{
    internal BurstRedshift() { }

    /// <summary>The survey that found it.</summary>
    public string Survey { get; internal init; } = "";

    /// <summary>Its name, if it has one.</summary>
    public string? Name { get; internal init; }

    /// <summary>Its total DM.</summary>
    public double Dm { get; internal init; }

    /// <summary>The posterior median; null if the model allows the burst no redshift.</summary>
    public double? Median { get; internal init; }

    /// <summary>The equal-tailed posterior interval.</summary>
    public Interval? Interval { get; internal init; }

    /// <summary>Its name, or its place in its survey.</summary>
    internal string Label { get; init; } = "";
}

/// <summary>
/// The redshifts and total DMs of the bursts that a planned survey would see. Each is null if it would see none.
/// </summary>
internal sealed record BurstsSeen(MedianAndInterval? Redshift, MedianAndInterval? Dm);
