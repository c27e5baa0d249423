using FrbBayes.Population.Forecasts;
using FrbBayes.Reporting.Densities;

namespace FrbBayes.Reporting.Population;

/// <summary>Where each survey should find its bursts in redshift and DM, and where it found them.</summary>
internal static class PlanesFigure
{
    private const int MostPanels = 8;
    private const int CellsAcross = 200;
    private const float Height = 190;

    // The axes leave out this share of the bursts that are expected, beyond those outside the outer contour.
    private const double TailShown = 0.1;

    // Bursts without a redshift stand this far along the axis.
    private const double HostlessShare = 0.975;

    public static Figure? Of(FittedPopulation fitted, double level)
    {
        IReadOnlyList<Survey> surveys = fitted.Model.Data.Surveys;
        Outlook outlook = new Outlooks([.. surveys.Select(survey => survey with { Bursts = [] })]).In(fitted.Universe);

        // Surveys that differ only in their time see one plane.
        (Plane Plane, Survey[] Surveys)[] all =
        [
            .. surveys.Index()
                .GroupBy(survey => outlook.ResponseOf(survey.Index))
                .Select(alike => (First: alike.First().Index, Surveys: alike.Select(survey => survey.Item).ToArray()))
                .OrderByDescending(alike => alike.Surveys.Sum(survey => survey.Bursts.Count))
                .Take(MostPanels + 1)
                .Select(alike => (Plane: outlook.PlaneOf(alike.First), alike.Surveys))
                .Where(alike => !alike.Plane.Redshifts.IsEmpty),
        ];
        Panel[] panels = [.. all.Take(MostPanels).Select(own => PanelOf(own.Plane, own.Surveys, fitted, level))];
        string caption =
            $"The redshifts and extragalactic DMs that each survey should detect, at the {fitted.Label}. The contours hold half "
            + $"of its bursts, and {level.Percent()}. Bursts without a redshift are at the right edge."
            + (all.Length > MostPanels ? $" These are the {MostPanels} surveys with the most bursts." : "");
        return panels.Length == 0
            ? null
            : new Figure("redshift-dm", caption, panels.Length == 1 ? Style.Column : Style.TwoColumns, [.. panels.Chunk(2)]);
    }

    private static Panel PanelOf(Plane plane, Survey[] surveys, FittedPopulation fitted, double level)
    {
        Datum[] bursts = fitted.BurstsOf(surveys);
        Datum[] hosted = Array.FindAll(bursts, burst => !double.IsNaN(burst.X));
        double far = 1 - TailShown * (1 - level);
        double mostZ = 1.15 * hosted.Select(burst => burst.X).Append(plane.Redshifts.Quantile(far)).Max();
        double mostDm = 1.05 * bursts.Select(burst => burst.Y).Append(plane.ExtragalacticDms.Quantile(far)).Max();
        string name = surveys[0].Name + (surveys.Length > 1 ? $" and {surveys.Length - 1} alike" : "");
        var x = new Axis(FittedPopulation.RedshiftLabel, 0, mostZ);
        var y = new Axis("Extragalactic DM", 0, mostDm) { Unit = FittedPopulation.DmUnit };
        var panel = new Panel(name, x, y, Height) { Title = [name] };

        Joint joint = JointOf(plane, new Cells(0, mostZ, CellsAcross), new Cells(0, mostDm, CellsAcross));
        Look look = fitted.Look with { LineWidth = 0.8f };
        panel.Region($"{level.Percent()} of bursts", Contours.Of(joint, level), look with { Fill = look.Tint(0.18) });
        panel.Region("half of them", Contours.Of(joint, 0.5), look with { Fill = look.Tint(0.45) });
        panel.Points("with a redshift", hosted, Style.Observed.Marked(MarkerShape.FilledCircle, 3.5f));
        panel.Points(
            "without one",
            bursts.Where(burst => double.IsNaN(burst.X)).Select(burst => burst with { X = HostlessShare * mostZ }),
            Style.Observed.Marked(MarkerShape.OpenSquare, 3.5f)
        );
        return panel;
    }

    private static Joint JointOf(Plane plane, Cells redshifts, Cells dms)
    {
        var density = new double[redshifts.Count, dms.Count];
        for (int i = 0; i < redshifts.Count; i++)
        {
            for (int j = 0; j < dms.Count; j++)
                density[i, j] = plane.DensityAt(redshifts.Centre(i), dms.Centre(j));
        }

        return new Joint(redshifts, dms, density);
    }
}
