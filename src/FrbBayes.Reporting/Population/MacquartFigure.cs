using FrbBayes.Population.Forecasts;
using FrbBayes.Population.Integrals;
using FrbBayes.Population.Physics;

namespace FrbBayes.Reporting.Population;

/// <summary>The extragalactic DM against redshift, with its scatter and the bursts that have hosts.</summary>
internal static class MacquartFigure
{
    private const float Height = 230;
    private const double OneSigma = 0.68;

    public static Figure Of(FittedPopulation fitted, double level)
    {
        Datum[] hosted = Array.FindAll(fitted.BurstsOf(fitted.Model.Data.Surveys), burst => !double.IsNaN(burst.X));
        double mostZ = Math.Min(1.1 * hosted.Select(burst => burst.X).DefaultIfEmpty(1).Max(), Shell.FarthestZ);
        var table = DmTable.Of(fitted.Universe, DmTable.Pointwise);
        Shell[] shells = [.. table.Redshifts.Shells.Where((_, i) => i == 0 || table.Redshifts.Shells[i - 1].Z < mostZ)];
        double[] redshifts = Array.ConvertAll(shells, shell => shell.Z);
        Histogram[] dms = [.. shells.Select((_, i) => DmsAt(table, i))];
        Interval[] Holding(double share) => Array.ConvertAll(dms, own => Interval.EqualTailed(own.Quantile, share));

        double mostDm = 1.1 * hosted.Select(burst => burst.Y).Append(Holding(OneSigma)[^1].High).Max();
        var x = new Axis(FittedPopulation.RedshiftLabel, 0, mostZ);
        var y = new Axis("Extragalactic DM", 0, mostDm) { Unit = FittedPopulation.DmUnit };
        var panel = new Panel("macquart", x, y, Height);
        var cosmology = new Cosmology(fitted.Universe);
        Look shaded = fitted.Look.Shaded;
        if (level > OneSigma)
            panel.Band($"{level.Percent()} of bursts", redshifts, Holding(level), shaded);
        panel.Band($"{OneSigma.Percent()} of bursts", redshifts, Holding(OneSigma), shaded with { Fill = shaded.Tint(0.45) });
        panel.Line("median", new Curve(redshifts, Array.ConvertAll(dms, own => own.Quantile(0.5))), fitted.Look);
        panel.Line("mean cosmic DM", new Curve(redshifts, Array.ConvertAll(shells, cosmology.MeanDm)), Style.Reference.Dashed);
        panel.Points("bursts with a redshift", hosted, Style.Observed with { MarkerSize = 3.5f });
        return Figure.Of(
            "macquart",
            $"The Macquart relation at the {fitted.Label}: the DM of the cosmic web and the host together. The bands are of all "
                + "bursts at each redshift. Surveys miss more of those with high DMs, so their bursts tend to lie lower.",
            panel
        );
    }

    private static Histogram DmsAt(DmTable table, int shell)
    {
        DmGrid grid = table.Dms;
        double[] edges = [.. Enumerable.Range(0, grid.Dms.Length + 1).Select(j => grid.DmAt(j - 0.5))];
        return new Histogram(edges, [.. grid.Widths.Select((width, j) => width * table.AtNode(j).ElementAtOrDefault(shell))]);
    }
}
