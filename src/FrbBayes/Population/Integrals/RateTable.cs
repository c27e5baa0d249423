using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population.Integrals;

/// <summary>
/// The bursts that arrive at 1400 MHz, before any telescope: per year, steradian, unit DM and unit u = ln fluence, for a volume
/// rate of 1. It is ∫ V ψ p(DM | z) (−dN/du) dz, and all surveys and bursts share it.
/// </summary>
internal sealed class RateTable
{
    // At s = ln(ε/E_max) beyond this, e⁻³³ of the bursts are left.
    private const double LastS = 3.5;

    // Interpolation errs by a few thousandths of the highest differences. Beyond this size, the sum is made directly. The seventh
    // alone vanishes for a bend in the middle of the stencil, so the mean of the two sixth differences is tested too.
    private const double LargestDifference = 0.4;
    private static readonly double[] SeventhDifference = [-1, 7, -21, 35, -35, 21, -7, 1];
    private static readonly double[] SixthDifference = [0.5, -2.5, 4.5, -2.5, -2.5, 4.5, -2.5, 0.5];

    private readonly double[][] byRedshift;
    private readonly double[]?[] byDm;
    private readonly int width;

    /// <param name="universe">The parameters.</param>
    /// <param name="bottom">The lowest point of the lattice of <see cref="Taps"/> that will be asked for.</param>
    /// <param name="fineness">How many times finer than usual the grids of redshift and DM are.</param>
    public RateTable(Universe universe, int bottom, int fineness)
    {
        Bottom = bottom;
        Cosmology = new Cosmology(universe);
        Energies = new EnergyLaw(universe);
        DmTable = DmTable.Of(universe, fineness);
        byRedshift = [.. Redshifts.Shells.Select((shell, i) => ByFluence(shell, Redshifts.Widths[i]))];
        width = byRedshift.Max(row => row.Length);
        byDm = new double[Dms.Dms.Length][];
    }

    public int Bottom { get; }

    public Cosmology Cosmology { get; }

    public EnergyLaw Energies { get; }

    public DmTable DmTable { get; }

    public RedshiftGrid Redshifts => DmTable.Redshifts;

    public DmGrid Dms => DmTable.Dms;

    /// <summary>The rate by u at one node of <see cref="Dms"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] AtDmNode(int j)
    {
        if (byDm[j] is { } known)
            return known;
        var row = new double[width];
        double[] densities = DmTable.AtNode(j);
        for (int i = 0; i < densities.Length; i++)
            Lanes.AddScaled(row, densities[i], byRedshift[i]);
        return byDm[j] = row;
    }

    /// <summary>What the taps record from each node of <see cref="Redshifts"/>, given p(DM | z) there.</summary>
    public double[] ByRedshift(Taps taps, double[] dmDensities)
    {
        var rates = new double[byRedshift.Length];
        for (int i = 0; i < dmDensities.Length; i++)
            rates[i] = dmDensities[i] * Math.Max(taps.Apply(byRedshift[i], Bottom), 0);
        return rates;
    }

    /// <summary>ln of what the taps record per unit DM, from all redshifts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogAtDm(Taps taps, DmPlace place)
    {
        if (place.First >= 0 && place.First + DmGrid.Points <= byDm.Length)
        {
            Span<double> logs = stackalloc double[DmGrid.Points];
            for (int k = 0; k < logs.Length; k++)
                logs[k] = Math.Log(taps.Apply(AtDmNode(place.First + k), Bottom));
            if (double.Hypot(Lanes.Dot(SixthDifference, logs), Lanes.Dot(SeventhDifference, logs)) < LargestDifference)
                return Lanes.Dot(place.Weights, logs);
        }

        return Math.Log(Lanes.Sum(ByRedshift(taps, DmTable.At(place.Dm))));
    }

    // V ψ dz (−dN/du), up to the fluence at which the cut-off leaves nothing.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ByFluence(Shell shell, double dz)
    {
        double firstS = Cosmology.LogErgPerJyMs(shell) - Energies.LogCutOffErg + Bottom * Taps.Step;
        var row = new double[Lanes.Pad(Math.Max((int)Math.Ceiling((LastS - firstS) / Taps.Step), 0))];
        var logScale = Vector.Create(Cosmology.LogSources(shell) + Math.Log(dz) - Energies.LogNorm);
        Span<Vector<double>> lanes = row.AsSpan().Vectors();
        for (int k = 0; k < lanes.Length; k++)
        {
            Vector<double> s = Vector.CreateSequence(firstS + k * Vector<double>.Count * Taps.Step, Taps.Step);
            lanes[k] = Inlined.Exp(logScale + Energies.Gamma * s - Inlined.Exp(s));
        }

        return row;
    }
}

/// <summary>An extragalactic DM, with the weights that interpolate to it from a grid's nodes.</summary>
internal sealed class DmPlace
{
    public DmPlace(double dm, DmGrid grid)
    {
        Dm = dm;
        First = Stencil.Weigh(grid.PositionOf(dm), Weights, DmGrid.Points);
    }

    public double Dm { get; }

    public int First { get; }

    public double[] Weights { get; } = new double[DmGrid.Points];
}
