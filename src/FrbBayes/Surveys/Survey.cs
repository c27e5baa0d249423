namespace FrbBayes;

/// <summary>Whether a telescope can place a burst within its beam.</summary>
public enum SurveyKind
{
    /// <summary>It cannot.</summary>
    Dish,

    /// <summary>It can, so simulated bursts get offsets.</summary>
    Interferometer,
}

/// <summary>A search for bursts, with what it found.</summary>
/// <param name="Name">Unique within a data set.</param>
/// <param name="TimeHours">Time on sky; null if unknown, and the survey then constrains only the shape of the flux law.</param>
/// <param name="Threshold">The faintest detectable flux at beam centre, in the data set's <see cref="FluxUnit"/>.</param>
/// <param name="Beam">The gain over the sky.</param>
public sealed record Survey(string Name, double? TimeHours, double Threshold, Beam Beam)
{
    /// <summary>How many such beams observed at once. It multiplies the time.</summary>
    public double Beams { get; init; } = 1;

    /// <summary>A dish unless set.</summary>
    public SurveyKind Kind { get; init; }

    /// <summary>The detections whose fluxes are known.</summary>
    public IReadOnlyList<Burst> Bursts { get; init; } = [];

    /// <summary>Further detections, of which nothing is known but that they happened.</summary>
    public int UnlistedBursts { get; init; }

    /// <summary>Surveys of one group share a rate multiplier under overdispersion. By default each is its own.</summary>
    public string? Group { get; init; }

    /// <summary>How the threshold varies from burst to burst.</summary>
    public Efficiency Efficiency { get; init; } = Efficiency.Constant;

    /// <summary>The centre of its band, for a spectral index or the population.</summary>
    public double? FrequencyMhz { get; init; }

    /// <summary>The search's resolution in time. Without it and <see cref="ChannelMhz"/>, it is complete in fluence.</summary>
    public double? SampleMs { get; init; }

    /// <summary>The width of its channels.</summary>
    public double? ChannelMhz { get; init; }

    /// <summary>The typical DM of the Milky Way's disc where it looked. By default it is the mean of its bursts'.</summary>
    public double? DmMilkyWay { get; init; }

    /// <summary>The highest total DM that it searched.</summary>
    public double? MaxDm { get; init; }

    /// <summary>A redshift is not used where a burst's DM exceeds the disc's by more than this.</summary>
    public double? MaxRedshiftDm { get; init; }

    /// <summary>The band of Galactic latitude that it covered, for a latitude gradient.</summary>
    public Interval? LatitudeDeg { get; init; }

    /// <summary>Further columns by lower-case name, for covariates and selection. Numbers have a decimal point.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = ColumnText.None;

    /// <summary>All its detections, listed or not.</summary>
    public int BurstCount => Bursts.Count + UnlistedBursts;

    /// <summary>What kept its resolution or its DMs from being read. Only a model that needs them raises it.</summary>
    internal string? Unread { get; init; }

    internal bool IsTimed => TimeHours is not null;

    /// <summary>The bursts that the count law must explain. A survey of unknown time is conditioned on its count.</summary>
    internal int TimedBursts => IsTimed ? BurstCount : 0;

    internal string GroupName => Group ?? Name;

    /// <summary>
    /// ln(time × beams) in days, over the whole sky in steradians. An unknown time cancels, so it counts as a day.
    /// </summary>
    internal double LogDaysPerSkySr => Math.Log((TimeHours ?? 24) / 24 * Beams / (4 * Math.PI));

    /// <summary>ln of the sky-days that the beam's scale area stands for.</summary>
    internal double LogExposure => LogDaysPerSkySr + Math.Log(Beam.ScaleSr);

    /// <summary>Whether the model gives this burst no chance of having been recorded so faint.</summary>
    internal bool IsBelowThreshold(Burst burst) =>
        !burst.IsLowerLimit && burst.RelativeFluxError == 0 && Efficiency.ShareCleared(burst.Flux / Threshold) == 0;

    internal bool IsIn(string group) => string.Equals(GroupName, group, StringComparison.OrdinalIgnoreCase);

    internal string Describe(int burst) => Bursts[burst].Name is { } name ? $"{name} in {Name}" : $"burst {burst + 1} of {Name}";
}
