namespace FrbBayes.Reporting.Densities;

/// <summary>Kernel estimates of a density from draws. Each separate peak has a kernel of its own width and slope.</summary>
internal static class DrawDensity
{
    public static Marginal Of(Sample x)
    {
        var cells = new Cells(x.Range.Low, x.Range.High, 300);
        var density = new double[cells.Count];
        foreach (List<int> members in Peaks.Of(x.Draws))
        {
            var scale = new Stretch(x, members, cells);
            var peak = new SmoothPeak(scale, null, cells.Width, 0);
            double share = (double)members.Count / x.Draws.Length;
            for (int i = 0; i < cells.Count; i++)
                density[i] += share * scale.Slope(cells.Centre(i)) * peak.At(scale.Apply(cells.Centre(i)), 0);
        }

        return new Marginal(cells, density);
    }

    public static Joint Of(Sample x, Sample y)
    {
        var across = new Cells(x.Range.Low, x.Range.High, 160);
        var up = new Cells(y.Range.Low, y.Range.High, 160);
        var density = new double[across.Count, up.Count];
        foreach (List<int> members in Peaks.Of(x.Draws, y.Draws))
        {
            var xScale = new Stretch(x, members, across);
            var yScale = new Stretch(y, members, up);
            var peak = new SmoothPeak(xScale, yScale, across.Width, up.Width);
            double[] ys = Array.ConvertAll(up.Centres(), yScale.Apply);
            double[] ySlopes = Array.ConvertAll(up.Centres(), yScale.Slope);
            for (int i = 0; i < across.Count; i++)
            {
                double stretched = xScale.Apply(across.Centre(i));
                double weight = xScale.Slope(across.Centre(i)) * members.Count / x.Draws.Length;
                for (int j = 0; j < up.Count; j++)
                    density[i, j] += weight * ySlopes[j] * peak.At(stretched, ys[j]);
            }
        }

        return new Joint(across, up, density);
    }
}
