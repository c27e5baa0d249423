using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Population.Physics;
using MathNet.Numerics;

namespace FrbBayes.Population.Integrals;

/// <summary>
/// p(DM | z) = ∫ p(cosmic) p(host) d cosmic at one redshift, where DM = cosmic + host, cosmic = ⟨DM⟩ Δ, and the host's part is
/// log-normal and shrunk by 1 + z.
/// </summary>
internal sealed class DmDensity
{
    // Terms smaller than e⁻²⁵, or about seven standard deviations out, are left out of the quick sum.
    private const double Depth = 25;
    private const double HostSigmas = 7;

    // Products of smaller numbers would be subnormal, which is slow.
    private const double LeastExponent = -300;

    private readonly CosmicScatter scatter;
    private readonly double meanDm;
    private readonly double logCliffDm;
    private readonly double logHostMedian;
    private readonly double hostSigma;
    private readonly double norm;

    public DmDensity(Universe universe, Cosmology cosmology, Shell shell)
    {
        scatter = CosmicScatter.Of(universe.Feedback / Math.Sqrt(shell.Z));
        meanDm = cosmology.MeanDm(shell);
        logCliffDm = Math.Log(meanDm * scatter.Cliff(Depth));
        logHostMedian = universe.HostMean * Constants.Ln10 - shell.LogStretch;
        hostSigma = universe.HostSd * Constants.Ln10;
        norm = Math.Exp(scatter.LogAtMean) / (meanDm * hostSigma * Constants.Sqrt2Pi);
    }

    /// <summary>
    /// The range of t that holds all but the far tails, for any redshift and any DM up to <paramref name="mostDm"/>.
    /// </summary>
    public static Interval RangeOfSplit(Universe universe, Cosmology cosmology, double mostDm)
    {
        // At the least feedback and the greatest, Δ is above a tenth.
        double leastCosmic = cosmology.MeanDm(RedshiftGrid.Nearest) / 10;
        double leastHost = double.Exp10(universe.HostMean - HostSigmas * universe.HostSd) / (1 + Shell.FarthestZ);
        return new Interval(Math.Log(leastCosmic / mostDm), Math.Log(mostDm / leastHost));
    }

    /// <summary>Whether the DM is too low to come from this redshift, or any beyond.</summary>
    public bool IsOutOfReach(double logDm) => logDm < logCliffDm;

    /// <summary>The density, for sums over redshift. Its far tails are taken for zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double dm, double logDm, Split split)
    {
        ReadOnlySpan<Vector<double>> weights = split.Weights.AsSpan().Vectors();
        double cube = Cubed(meanDm / dm);
        double lastLogShare = logHostMedian - HostSigmas * hostSigma - logDm;
        Vector<double> sum = default;
        for (int k = split.Before(logCliffDm - logDm) / Vector<double>.Count; k < weights.Length; k++)
        {
            sum += weights[k] * Inlined.Exp(Vector.MaxNative(Exponents(cube, logDm, split, k), Vector.Create(LeastExponent)));
            if (split.LogHostShares[(k + 1) * Vector<double>.Count - 1] < lastLogShare)
                break;
        }

        return norm * cube * Vector.Sum(sum);
    }

    /// <summary>The logarithm of the density, which holds its digits far into the tails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogAt(double dm, Split split)
    {
        ReadOnlySpan<Vector<double>> weights = split.Weights.AsSpan().Vectors();
        Span<Vector<double>> exponents = stackalloc Vector<double>[weights.Length];
        double cube = Cubed(meanDm / dm);
        double logDm = Math.Log(dm);
        for (int k = 0; k < weights.Length; k++)
            exponents[k] = Exponents(cube, logDm, split, k);
        return Math.Log(norm * cube) + LogSum.Of(exponents, weights);
    }

    private static double Cubed(double x) => x * x * x;

    // CosmicScatter.Exponent and the host's normal exponent, at one vector of nodes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Exponents(double cube, double logDm, Split split, int k)
    {
        int node = k * Vector<double>.Count;
        Vector<double> v = cube * new Vector<double>(split.InverseCubes, node);
        Vector<double> host = new Vector<double>(split.LogHostShares, node) + Vector.Create(logDm - logHostMedian);
        return -scatter.Sharpness * (v - Vector<double>.One) * (v + Vector.Create(1 - 2 * scatter.C0))
            - 0.5 / (hostSigma * hostSigma) * host * host;
    }
}
