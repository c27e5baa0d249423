namespace FrbBayes.Population.Physics;

/// <summary>The values of the population's parameters, apart from its rate. The defaults are those that are assumed.</summary>
internal sealed record Universe
{
    /// <summary>The cumulative slope of energies.</summary>
    public double Gamma { get; init; } = -1;

    /// <summary>log₁₀ of the cut-off in erg.</summary>
    public double LogEMax { get; init; } = 41.5;

    /// <summary>The rate follows star formation to this power.</summary>
    public double Evolution { get; init; } = 1;

    /// <summary>Of log₁₀ of a host's DM, in its own frame.</summary>
    public double HostMean { get; init; } = 2.2;

    public double HostSd { get; init; } = 0.5;

    /// <summary>In km/s/Mpc. Planck Collaboration (2020).</summary>
    public double H0 { get; init; } = 67.66;

    /// <summary>F of Macquart et al. (2020): the cosmic DM scatters by F/√z.</summary>
    public double Feedback { get; init; } = 0.32;

    /// <summary>The share of baryons that is diffuse and ionised.</summary>
    public double DiffuseFraction { get; init; } = 0.844;

    /// <summary>The DM of the Milky Way's halo.</summary>
    public double DmHalo { get; init; } = 50;

    /// <summary>The rate goes as frequency to this power.</summary>
    public double RateIndex { get; init; }

    /// <summary>So does a burst's fluence.</summary>
    public double SpectralIndex { get; init; }

    /// <summary>Of log₁₀ of the observed widths in ms.</summary>
    public double WidthMean { get; init; } = 0.74;

    public double WidthSd { get; init; } = 0.39;

    /// <summary>Only the parameters that p(DM | z) depends on, with the rest at their defaults.</summary>
    public Universe DmsAlone() =>
        new() { HostMean = HostMean, HostSd = HostSd, H0 = H0, Feedback = Feedback, DiffuseFraction = DiffuseFraction };
}
