namespace FrbBayes;

/// <summary>Something that follows from a fit's parameters.</summary>
public sealed class DerivedValue
{
    internal DerivedValue(double value, Interval? interval)
    {
        Value = value;
        Interval = interval;
    }

    /// <summary>The posterior median or, without a posterior, the value at the maximum likelihood.</summary>
    public double Value { get; }

    /// <summary>The equal-tailed posterior interval; null without a posterior.</summary>
    public Interval? Interval { get; }
}

/// <summary>A repeating source's activity cycle. Its window is the shortest part of it that holds 90% of the bursts.</summary>
public sealed class ActivityCycle
{
    internal ActivityCycle() { }

    /// <summary>t₀, from which the phase is counted: halfway between the first session's start and the last one's end.</summary>
    public double ReferenceMjd { get; internal init; }

    /// <summary>The period.</summary>
    public DerivedValue PeriodDays { get; internal init; } = null!;

    /// <summary>The share of the cycle that the window takes up.</summary>
    public DerivedValue ActiveShare { get; internal init; } = null!;

    /// <summary>The window's length.</summary>
    public DerivedValue WindowDays { get; internal init; } = null!;

    /// <summary>The date of a peak near <see cref="ReferenceMjd"/>.</summary>
    public DerivedValue PeakMjd { get; internal init; } = null!;
}

/// <summary>One of a source's active windows.</summary>
public sealed class ActiveWindow
{
    internal ActiveWindow() { }

    /// <summary>When it opens.</summary>
    public DerivedValue OpensMjd { get; internal init; } = null!;

    /// <summary>When the rate peaks.</summary>
    public DerivedValue PeakMjd { get; internal init; } = null!;

    /// <summary>When it closes.</summary>
    public DerivedValue ClosesMjd { get; internal init; } = null!;

    /// <summary>The chance that the source is within a window on the median date of that peak.</summary>
    public double PActive { get; internal init; }
}

/// <summary>Where a planned session falls in a source's cycle.</summary>
public sealed class SessionActivity
{
    internal SessionActivity() { }

    /// <summary>Its start; null if it was given none, and its forecast is for a date taken at random.</summary>
    public double? StartMjd { get; internal init; }

    /// <summary>The chance that its middle lies within a window.</summary>
    public double PActive { get; internal init; }
}
