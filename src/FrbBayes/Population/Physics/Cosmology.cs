using MathNet.Numerics;

namespace FrbBayes.Population.Physics;

/// <summary>What a redshift fixes, whatever the parameters. Space is flat, and has no radiation.</summary>
internal sealed class Shell
{
    public const double NearestZ = 0.001;
    public const double FarthestZ = 5;

    private const double OmegaMatter = 0.30966;
    private const int QuadratureOrder = 16;

    public Shell(double z)
    {
        Z = z;
        LogStretch = Math.Log(1 + z);
        double distance = Integrate.GaussLegendre(x => 1 / Expansion(x), 0, z, QuadratureOrder);
        Column = Integrate.GaussLegendre(x => (1 + x) / Expansion(x), 0, z, QuadratureOrder);
        LogDistance = Math.Log(distance);
        LogVolume = Math.Log(distance * distance / (Expansion(z) * (1 + z)));

        // Madau and Dickinson (2014), as a multiple of its value today.
        LogStarFormation = Math.Log(Math.Pow(1 + z, 2.7) * (1 + Math.Pow(2.9, -5.6)) / (1 + Math.Pow((1 + z) / 2.9, 5.6)));
    }

    public double Z { get; }

    /// <summary>ln(1 + z).</summary>
    public double LogStretch { get; }

    /// <summary>ln of the comoving distance, in units of c/H0.</summary>
    public double LogDistance { get; }

    /// <summary>ln of the comoving volume per steradian and unit z, over the dilation of time, in units of (c/H0)³.</summary>
    public double LogVolume { get; }

    /// <summary>∫ (1 + z) dz / E, to which the mean cosmic DM is proportional.</summary>
    public double Column { get; }

    public double LogStarFormation { get; }

    private static double Expansion(double z) => Math.Sqrt(OmegaMatter * Math.Pow(1 + z, 3) + 1 - OmegaMatter);
}

/// <summary>The rate of sources, their distances and their mean DM, for an observer at 1400 MHz.</summary>
internal sealed class Cosmology(Universe universe)
{
    public const double ReferenceMhz = 1400;

    private const double LightKmPerS = 299_792.458;
    private const double CmPerGpc = 3.0856775814913673e27;
    private const double BandwidthHz = 1e9;
    private const double ErgPerCm2HzPerJyMs = 1e-26;
    private const double OmegaBaryonH2 = 0.02242;
    private const double ElectronsPerBaryon = 7.0 / 8;

    // 3 c (100 km/s/Mpc) / (8π G m_p), in pc cm⁻³.
    private const double CriticalDm = 33_666.5;

    private static readonly double LogErgPerJyMsAtOneGpc =
        Math.Log(4 * Math.PI * CmPerGpc * CmPerGpc * BandwidthHz * ErgPerCm2HzPerJyMs);

    private readonly double logHubbleGpc = Math.Log(LightKmPerS / universe.H0 / 1000);

    /// <summary>ln V ψ: bursts above 10³⁹ erg per year, steradian and unit z, for a volume rate of 1.</summary>
    public double LogSources(Shell shell) =>
        3 * logHubbleGpc + shell.LogVolume + universe.Evolution * shell.LogStarFormation + universe.RateIndex * shell.LogStretch;

    /// <summary>ln K: the energy in erg of a burst that arrives with 1 Jy ms.</summary>
    public double LogErgPerJyMs(Shell shell) =>
        LogErgPerJyMsAtOneGpc + 2 * (logHubbleGpc + shell.LogDistance) - universe.SpectralIndex * shell.LogStretch;

    /// <summary>⟨DM⟩: the relation of Macquart et al. (2020).</summary>
    public double MeanDm(Shell shell) =>
        CriticalDm * ElectronsPerBaryon * universe.DiffuseFraction * OmegaBaryonH2 / (universe.H0 / 100) * shell.Column;
}
