using FrbBayes.Population.Integrals;
using FrbBayes.Population.Likelihoods;

namespace FrbBayes.Population.Forecasts;

/// <summary>The bursts that a survey detects, by redshift and extragalactic DM.</summary>
internal sealed class Plane
{
    /// <param name="survey">Its DM limit cuts the last cell.</param>
    /// <param name="response">The survey's.</param>
    /// <param name="table">Fine enough to hold at each redshift.</param>
    public Plane(Survey survey, Response response, RateTable table)
    {
        ForegroundDm = response.ForegroundDm;
        RedshiftEdges = table.Redshifts.Edges;
        double end = table.Dms.PositionOf(survey.MaxDm - ForegroundDm ?? double.PositiveInfinity);
        int cells = (int)Math.Ceiling(end + 0.5);
        DmEdges = [.. Enumerable.Range(0, cells + 1).Select(j => table.Dms.DmAt(Math.Min(j - 0.5, end)))];
        Masses = new double[cells][];
        for (int j = 0; j < cells; j++)
        {
            double width = table.Dms.Widths[j] * Math.Min(end - (j - 0.5), 1);
            double[] densities = table.ByRedshift(response.Detections[j], table.DmTable.AtNode(j));
            Masses[j] = Array.ConvertAll(densities, density => width * density);
        }
    }

    /// <summary>What a total DM has beyond the extragalactic.</summary>
    public double ForegroundDm { get; }

    public double[] RedshiftEdges { get; }

    public double[] DmEdges { get; }

    /// <summary>In proportion to the bursts in each cell: by DM, and then by redshift.</summary>
    public double[][] Masses { get; }

    public Histogram Redshifts =>
        new(RedshiftEdges, [.. Enumerable.Range(0, RedshiftEdges.Length - 1).Select(i => Masses.Sum(row => row[i]))]);

    public Histogram ExtragalacticDms => new(DmEdges, ByDm);

    public Histogram TotalDms => new([.. DmEdges.Select(dm => dm + ForegroundDm)], ByDm);

    private double[] ByDm => field ??= Array.ConvertAll(Masses, row => Lanes.Sum(row));

    /// <summary>The probability per unit redshift and extragalactic DM, interpolated between the middles of the cells.</summary>
    public double DensityAt(double z, double dm)
    {
        if (z < RedshiftEdges[0] || z > RedshiftEdges[^1] || dm > DmEdges[^1])
            return 0;
        double InCell(int i, int j) => Masses[j][i] / (RedshiftEdges[i + 1] - RedshiftEdges[i]) / (DmEdges[j + 1] - DmEdges[j]);
        (int near, double farther) = Between(RedshiftEdges, z);
        (int low, double higher) = Between(DmEdges, dm);
        double AtDm(int j) => double.Lerp(InCell(near, j), InCell(near + 1, j), farther);
        return double.Lerp(AtDm(low), AtDm(low + 1), higher) / Lanes.Sum(ByDm);
    }

    // The last cell whose middle is below the value, and the share of the way to the next middle.
    private static (int Cell, double Share) Between(double[] edges, double value)
    {
        double Middle(int cell) => (edges[cell] + edges[cell + 1]) / 2;
        int found = Array.BinarySearch(edges, value);
        int holding = Math.Clamp(found >= 0 ? found : ~found - 1, 0, edges.Length - 2);
        int cell = Math.Clamp(value < Middle(holding) ? holding - 1 : holding, 0, edges.Length - 3);
        return (cell, Math.Clamp((value - Middle(cell)) / (Middle(cell + 1) - Middle(cell)), 0, 1));
    }
}
