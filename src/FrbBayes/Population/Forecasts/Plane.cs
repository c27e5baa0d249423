using FrbBayes.Population.Integrals;
using FrbBayes.Population.Likelihoods;

namespace FrbBayes.Population.Forecasts;

/// <summary>The bursts that a survey detects, by redshift and extragalactic DM.</summary>
internal sealed class Plane
{
    /// <param name="survey">Its DM limit cuts the last cell.</param>
    /// <param name="response">The survey's.</param>
    /// <param name="table">Fine enough to hold at each redshift.</param>
    /// <param name="dmDensities">p(DM | z) at each node of the table's grid of DMs.</param>
    public Plane(Survey survey, Response response, RateTable table, double[][] dmDensities)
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
            Masses[j] = Array.ConvertAll(table.ByRedshift(response.Detections[j], dmDensities[j]), density => width * density);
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

    public Histogram ExtragalacticDms => new(DmEdges, Array.ConvertAll(Masses, row => Lanes.Sum(row)));

    public Histogram TotalDms => new([.. DmEdges.Select(dm => dm + ForegroundDm)], Array.ConvertAll(Masses, row => Lanes.Sum(row)));
}
