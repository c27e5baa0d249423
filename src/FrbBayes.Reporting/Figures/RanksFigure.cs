namespace FrbBayes.Reporting.Figures;

/// <summary>The ranks of a simulation-based calibration.</summary>
internal static class RanksFigure
{
    public static Figure Of(RankResult result)
    {
        var figure = new Figure(
            "calibration",
            "The distribution function of the truth's rank, less the uniform one. A calibrated sampler stays inside the band "
                + "99 times in 100.",
            Style.Column
        );
        double[] shares = [.. result.Band.Select((_, i) => i / (result.Band.Count - 1.0))];
        foreach ((string name, RankSummary ranks) in result.Ranks)
        {
            double reach = 1.1 * result.Band.Concat(ranks.EcdfDifference).Max(Math.Abs);
            var x = new Axis($"rank of the true {name.Shortened()}, as a share", 0, 1);
            Panel panel = figure.Stack(x, new Axis("ECDF − uniform", -reach, reach), 100);
            panel.Band(shares, [.. result.Band.Select(half => new Interval(-half, half))], Style.PaleBlue);
            panel.Line(shares, [.. ranks.EcdfDifference], new Pen(ranks.Uniform ? Style.Blue : Style.Vermilion));
        }

        return figure;
    }
}
