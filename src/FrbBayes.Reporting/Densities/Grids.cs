namespace FrbBayes.Reporting.Densities;

/// <summary>A range cut into equal cells. A density is held at their centres, so that none is on a prior's bound.</summary>
internal sealed record Cells(double Low, double High, int Count)
{
    public double Width => (High - Low) / Count;

    /// <summary>The centre of a cell; a fraction lies between two.</summary>
    public double Centre(double index) => Low + (index + 0.5) * Width;

    public double Index(double value) => (value - Low) / Width - 0.5;

    public double[] Centres()
    {
        var centres = new double[Count];
        for (int i = 0; i < Count; i++)
            centres[i] = Centre(i);
        return centres;
    }
}

/// <summary>The density of one quantity, which integrates to one.</summary>
internal sealed record Marginal(Cells Cells, double[] Density);

/// <summary>The density of two, which integrates to one.</summary>
internal sealed record Joint(Cells Across, Cells Up, double[,] Density);

/// <summary>Draws of one quantity, the bounds that they cannot pass, and the range to give their density over.</summary>
internal sealed record Sample(double[] Draws, Interval Bounds, Interval Range)
{
    public double Median => MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace([.. Draws]);
}
