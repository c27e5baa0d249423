namespace FrbBayes;

/// <summary>A detection.</summary>
/// <param name="Flux">As recorded, not corrected for the beam, in the data set's <see cref="FluxUnit"/>.</param>
public sealed record Burst(double Flux)
{
    /// <summary>A label, such as its TNS name.</summary>
    public string? Name { get; init; }

    /// <summary>Whether the burst was at least this bright, rather than measured.</summary>
    public bool IsLowerLimit { get; init; }

    /// <summary>Its distance from the beam centre, if it was localised.</summary>
    public double? OffsetArcmin { get; init; }

    /// <summary>The beam's gain at its position, instead of an offset.</summary>
    public double? Gain { get; init; }

    /// <summary>The flux's error over the flux: the width of a log-normal error. Zero for none.</summary>
    public double RelativeFluxError { get; init; }

    /// <summary>Its Galactic latitude.</summary>
    public double? LatitudeDeg { get; init; }

    /// <summary>Its total dispersion measure, in pc cm⁻³.</summary>
    public double? Dm { get; init; }

    /// <summary>The share of that from the Milky Way's disc. By default it is its survey's.</summary>
    public double? DmMilkyWay { get; init; }

    /// <summary>Its host's redshift, if that was found.</summary>
    public double? Redshift { get; init; }

    /// <summary>What kept its DM or redshift from being read. Only a model that needs them raises it.</summary>
    internal string? Unread { get; init; }

    /// <summary>The logarithm of the gain at its position; null if that is not known.</summary>
    internal double? LogGainIn(Beam beam) =>
        OffsetArcmin is { } offset ? ((RadialBeam)beam).LogGainAt(offset)
        : Gain is { } gain ? Math.Log(gain)
        : null;

    /// <summary>The logarithm of its flux, corrected for the beam if its position is known.</summary>
    internal double LogCorrectedFluxIn(Beam beam) => Math.Log(Flux) - (LogGainIn(beam) ?? 0);

    /// <summary>What is wrong with its position in this beam, with the cure.</summary>
    internal string? PositionProblemIn(Beam beam) =>
        (OffsetArcmin, beam) switch
        {
            (null, _) => null,
            _ when Gain is not null => "the burst has both an offset and a gain. Keep one of them",
            (_, not RadialBeam) => "an offset needs a beam that is symmetric about its centre. Give the burst's gain instead",
            ({ } offset, RadialBeam radial) when !double.IsFinite(radial.LogGainAt(offset)) =>
                $"the survey's beam has no gain at an offset of {offset.Plain()} arcmin"
                    + (offset > radial.ReachArcmin ? $" (it ends at {radial.ReachArcmin.Plain()})" : "")
                    + ". Check the offset's unit, or raise max_radius_arcmin",
            _ => null,
        };
}
