using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Population.Physics;
using MathNet.Numerics;

namespace FrbBayes.Population.Integrals;

/// <summary>
/// The bursts that arrive at 1400 MHz, before any telescope: per year, steradian, unit DM and unit u = ln fluence, for a volume
/// rate of 1. It is ∫ V ψ p(DM | z) (−dN/du) dz, and all surveys and bursts share it.
/// </summary>
internal sealed class RateTable
{
    /// <summary>The fineness at which the table holds at each single redshift, and not only when summed over them.</summary>
    public const int Pointwise = 3;

    // Summed over redshift, the cosmic DM is smooth on this scale in its logarithm.
    private const double SplitStep = 0.45;

    // At s = ln(ε/E_max) beyond this, e⁻³³ of the bursts are left.
    private const double LastS = 3.5;

    // Interpolation errs by about a thousandth of the seventh difference. Beyond this one, the sum is made directly.
    private const double LargestDifference = 0.5;
    private static readonly double[] SeventhDifference = [-1, 7, -21, 35, -35, 21, -7, 1];

    private readonly DmDensity[] dmDensities;
    private readonly Split split;
    private readonly double[][] byRedshift;
    private readonly double[]?[] byDm;
    private readonly int width;

    /// <param name="universe">The parameters.</param>
    /// <param name="bottom">The lowest point of the lattice of <see cref="Taps"/> that will be asked for.</param>
    /// <param name="fineness">How many times finer than usual every grid is.</param>
    public RateTable(Universe universe, int bottom, int fineness)
    {
        Bottom = bottom;
        Cosmology = new Cosmology(universe);
        Energies = new EnergyLaw(universe);
        Redshifts = RedshiftGrid.For(universe.Feedback, fineness);
        Dms = DmGrid.Of(fineness);
        dmDensities = Array.ConvertAll(Redshifts.Shells, shell => new DmDensity(universe, Cosmology, shell));
        byRedshift = [.. Redshifts.Shells.Select((shell, i) => ByFluence(shell, Redshifts.Widths[i]))];
        width = byRedshift.Max(row => row.Length);
        byDm = new double[Dms.Dms.Length][];

        double hostSigma = universe.HostSd * Constants.Ln10;
        double step = Math.Min(SplitStep, hostSigma) / fineness;
        if (fineness >= Pointwise)
            step = Math.Min(step, universe.Feedback / Math.Sqrt(Shell.FarthestZ));
        split = new Split(step, Math.Min(hostSigma, 1) / fineness, DmDensity.RangeOfSplit(universe, Cosmology, Dms.Dms[^1]));
    }

    public int Bottom { get; }

    public Cosmology Cosmology { get; }

    public EnergyLaw Energies { get; }

    public RedshiftGrid Redshifts { get; }

    public DmGrid Dms { get; }

    /// <summary>The rate by u at one node of <see cref="Dms"/>.</summary>
    public double[] AtDmNode(int j)
    {
        if (byDm[j] is { } known)
            return known;
        var row = new double[width];
        double dm = Dms.Dms[j];
        double logDm = Math.Log(dm);
        for (int i = 0; i < byRedshift.Length && !dmDensities[i].IsOutOfReach(logDm); i++)
            Lanes.AddScaled(row, dmDensities[i].At(dm, logDm, split), byRedshift[i]);
        return byDm[j] = row;
    }

    /// <summary>p(DM | z) at each node of <see cref="Redshifts"/>.</summary>
    public double[] DmDensities(double dm)
    {
        double logDm = Math.Log(dm);
        return Array.ConvertAll(dmDensities, density => density.IsOutOfReach(logDm) ? 0 : density.At(dm, logDm, split));
    }

    /// <summary>What the taps record from each node of <see cref="Redshifts"/>, per unit DM.</summary>
    public double[] ByRedshift(Taps taps, double[] dmDensities) =>
        [.. dmDensities.Select((density, i) => density > 0 ? density * Math.Max(taps.Apply(byRedshift[i], Bottom), 0) : 0)];

    /// <summary>ln of what the taps record per unit DM, from all redshifts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogAtDm(Taps taps, DmPlace place)
    {
        if (place.First >= 0 && place.First + DmGrid.Points <= byDm.Length)
        {
            Span<double> logs = stackalloc double[DmGrid.Points];
            for (int k = 0; k < logs.Length; k++)
                logs[k] = Math.Log(taps.Apply(AtDmNode(place.First + k), Bottom));
            if (Math.Abs(Lanes.Dot(SeventhDifference, logs)) < LargestDifference)
                return Lanes.Dot(place.Weights, logs);
        }

        return Math.Log(Lanes.Sum(ByRedshift(taps, DmDensities(place.Dm))));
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
