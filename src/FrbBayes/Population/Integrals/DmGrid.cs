using System.Collections.Concurrent;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Population.Integrals;

/// <summary>
/// Extragalactic DMs from 0.1 to 10⁹, evenly spaced in y, where ln DM = 5.3 + 0.2 (y + y⁵ / (5 · 22⁴)). The steps in ln DM are
/// 0.2 where bursts are found, and widen in the tails, which only broad distributions reach.
/// </summary>
internal sealed class DmGrid
{
    /// <summary>Of its interpolation.</summary>
    public const int Points = 8;

    private const double CentreLogDm = 5.3;
    private const double CentreStep = 0.2;
    private const double DoublingY = 22;
    private const int LeastY = -27;
    private const int MostY = 35;

    private static readonly ConcurrentDictionary<int, DmGrid> ByFineness = new();

    private readonly int fineness;

    private DmGrid(int fineness)
    {
        this.fineness = fineness;
        int count = (MostY - LeastY) * fineness + 1;
        Dms = new double[count];
        Widths = new double[count];
        for (int j = 0; j < count; j++)
        {
            Dms[j] = DmAt(j);
            Widths[j] = Dms[j] * CentreStep * (1 + Math.Pow(YAt(j) / DoublingY, 4)) / fineness;
        }
    }

    public double[] Dms { get; }

    /// <summary>The weights of the trapezium rule, as dDM.</summary>
    public double[] Widths { get; }

    public static DmGrid Of(int fineness) => ByFineness.GetOrAdd(fineness, parts => new DmGrid(parts));

    /// <summary>At a position that counts nodes from the first, and need not be whole.</summary>
    public double DmAt(double position) => Math.Exp(LogDmAt(YAt(position)));

    /// <summary>The inverse of <see cref="DmAt"/>, held to the grid's ends.</summary>
    public double PositionOf(double dm)
    {
        if (dm <= Dms[0] || dm >= Dms[^1])
            return dm <= Dms[0] ? 0 : Dms.Length - 1;
        double logDm = Math.Log(dm);
        return (Brent.FindRoot(y => LogDmAt(y) - logDm, LeastY - 1, MostY + 1, 1e-12) - LeastY) * fineness;
    }

    /// <summary>Weights, as dDM, that integrate up to <paramref name="mostDm"/>. The nodes that have none are left off.</summary>
    public double[] WidthsUpTo(double mostDm)
    {
        if (mostDm >= Dms[^1])
            return Widths;
        double end = PositionOf(mostDm);
        int count = Math.Min((int)end + Points / 2 + 1, Dms.Length);
        return [.. Widths[..count].Select((width, j) => width * Stencil.ShareBelow(end - j, Points))];
    }

    private static double LogDmAt(double y) => CentreLogDm + CentreStep * y * (1 + Math.Pow(y / DoublingY, 4) / 5);

    private double YAt(double position) => LeastY + position / fineness;
}
