using FrbBayes.Population.Physics;
using MathNet.Numerics;

namespace FrbBayes.Population.Integrals;

/// <summary>p(DM | z) on the grids of redshift and DM. It is the dearest part of the likelihood, and knows no data.</summary>
internal sealed class DmTable
{
    /// <summary>The fineness at which the table holds at each single redshift, and not only when summed over them.</summary>
    public const int Pointwise = 3;

    // Summed over redshift, the cosmic DM is smooth on this scale in its logarithm.
    private const double SplitStep = 0.45;

    // Most of the steps that a gradient takes leave the DMs alone.
    [ThreadStatic]
    private static DmTable? latest;

    private readonly (Universe Universe, int Fineness) key;
    private readonly DmDensity[] densities;
    private readonly Split split;
    private readonly double[]?[] byDm;

    private DmTable(Universe universe, int fineness)
    {
        key = (universe, fineness);
        var cosmology = new Cosmology(universe);
        Redshifts = RedshiftGrid.For(universe.Feedback, fineness);
        Dms = DmGrid.Of(fineness);
        densities = Array.ConvertAll(Redshifts.Shells, shell => new DmDensity(universe, cosmology, shell));
        byDm = new double[Dms.Dms.Length][];

        double hostSigma = universe.HostSd * Constants.Ln10;
        double step = Math.Min(SplitStep, hostSigma) / fineness;
        if (fineness >= Pointwise)
            step = Math.Min(step, universe.Feedback / Math.Sqrt(Shell.FarthestZ));
        split = new Split(step, Math.Min(hostSigma, 1) / fineness, DmDensity.RangeOfSplit(universe, cosmology, Dms.Dms[^1]));
    }

    public RedshiftGrid Redshifts { get; }

    public DmGrid Dms { get; }

    /// <param name="universe">The parameters.</param>
    /// <param name="fineness">How many times finer than usual the grids of redshift and DM are.</param>
    public static DmTable Of(Universe universe, int fineness)
    {
        Universe own = universe.DmsAlone();
        return latest is { } kept && kept.key == (own, fineness) ? kept : latest = new DmTable(own, fineness);
    }

    /// <summary><see cref="At"/> one node of <see cref="Dms"/>.</summary>
    public double[] AtNode(int j) => byDm[j] ??= At(Dms.Dms[j]);

    /// <summary>p(DM | z) at the nodes of <see cref="Redshifts"/>, as far out as that DM can come from.</summary>
    public double[] At(double dm)
    {
        double logDm = Math.Log(dm);
        int reach = 0;
        while (reach < densities.Length && !densities[reach].IsOutOfReach(logDm))
            reach++;
        var row = new double[reach];
        for (int i = 0; i < reach; i++)
            row[i] = densities[i].At(dm, logDm, split);
        return row;
    }
}
