namespace FrbBayes.Reporting.Figures;

/// <summary>The ranks of a simulation-based calibration.</summary>
internal static class RanksFigure
{
    public static Figure Of(RankResult result)
    {
        double[] shares = [.. result.Band.Select((_, i) => i / (result.Band.Count - 1.0))];
        Interval[] band = [.. result.Band.Select(half => new Interval(-half, half))];
        List<Panel> panels = [];
        foreach ((string name, RankSummary ranks) in result.Ranks)
        {
            double reach = 1.1 * result.Band.Concat(ranks.EcdfDifference).Max(Math.Abs);
            var x = new Axis("Fractional rank of the true " + new Symbols(result).Of(name.Shortened()), 0, 1);
            var panel = new Panel(name, x, new Axis("ECDF − uniform", -reach, reach), height: 100);
            panel.Band("calibrated, 99%", shares, band, Style.Reference.Shaded);
            panel.Line("posterior", new Curve(shares, [.. ranks.EcdfDifference]), Style.Posterior);
            panels.Add(panel);
        }

        return Figure.Of(
            "calibration",
            "The distribution function of the truth's rank, less the uniform one. A calibrated sampler stays inside the band "
                + "99 times in 100.",
            panels
        );
    }
}
