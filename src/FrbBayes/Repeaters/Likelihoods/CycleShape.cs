using MathNet.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>A cycle that multiplies the rate by exp(κ cos 2π((t − peak) / period)) / I₀(κ), whose mean is 1.</summary>
/// <param name="PeriodDays">Its period.</param>
/// <param name="PeakMjd">Any one of its peaks.</param>
/// <param name="Concentration">κ.</param>
internal sealed record CycleShape(double PeriodDays, double PeakMjd, double Concentration)
{
    /// <summary>The active window is the shortest part of a cycle that holds this share of the bursts.</summary>
    public const double BurstsInWindow = 0.9;

    // I₀ overflows near 713. From here on, four terms of its asymptotic series give it to 10⁻¹².
    private const double LargeConcentration = 600;

    /// <summary>ln I₀(κ) − κ.</summary>
    public double LogScaledBessel { get; } =
        Concentration < LargeConcentration
            ? Math.Log(SpecialFunctions.BesselI0(Concentration)) - Concentration
            : Math.Log(AsymptoticSeries(8 * Concentration) / Math.Sqrt(Math.Tau * Concentration));

    /// <summary>I₁(κ) / I₀(κ), the slope of ln I₀.</summary>
    public double MeanCosine =>
        Concentration < LargeConcentration
            ? SpecialFunctions.BesselI1(Concentration) / SpecialFunctions.BesselI0(Concentration)
            : 1 - (1 + (1 + 1 / Concentration) / (4 * Concentration)) / (2 * Concentration);

    /// <summary>How many cycles a date lies after the nearest peak, from −½ to ½.</summary>
    public double PhaseOf(double mjd) => Math.IEEERemainder((mjd - PeakMjd) / PeriodDays, 1);

    public double PeakNearest(double mjd) => mjd - PeriodDays * PhaseOf(mjd);

    public double MultiplierAt(double phase) => Math.Exp(Concentration * (Math.Cos(Math.Tau * phase) - 1) - LogScaledBessel);

    /// <summary>The share of the cycle that the active window takes up.</summary>
    public double ActiveShare()
    {
        // A narrow peak is nearly normal, and 0.6 / √κ of a cycle either side of it holds nearly all.
        double farthest = Math.Min(0.5, 0.6 / Math.Sqrt(Concentration));
        double Excess(double half) => 2 * GaussLegendreRule.Integrate(MultiplierAt, 0, half, 16) - BurstsInWindow;
        return 2 * Brent.FindRoot(Excess, 0, farthest, 1e-9);
    }

    private static double AsymptoticSeries(double z) => 1 + (1 + 9 / (2 * z) * (1 + 25 / (3 * z))) / z;
}
