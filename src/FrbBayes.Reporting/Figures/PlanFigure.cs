using FrbBayes.Modelling.CountLaws;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Figures;

/// <summary>What planned observations would detect: the chance of a burst as time goes on, and the count at the end.</summary>
internal static class PlanFigure
{
    private const int MostCurves = 6;

    // Enough that a curve passes through its dot, which is the table's chance from all the draws.
    private const int MostDraws = 2000;

    // A curve is found at these chances, which are closest where it bends.
    private static readonly double[] Chances =
    [
        0.002, 0.005, 0.01, 0.02, 0.035, 0.055, 0.08, 0.11, 0.15, 0.2, 0.26, 0.33, 0.41, 0.5, 0.58, 0.66, 0.73, 0.79, 0.84, 0.88,
        0.91, 0.935, 0.95, 0.965, 0.98, 0.99, 0.995, 0.999, 0.9999,
    ];

    public static Figure? Of(PlanResult result)
    {
        if (result.Surveys.All(survey => Quoted(survey) is null))
            return null;
        string noun = result.Study.Data.RowNoun;
        string cut = result.Surveys.Count > MostCurves ? $" Curves are for the first {MostCurves}." : "";
        return Figure.Of(
            "plan",
            $"Above, the chance that a planned {noun} has seen a burst after each time; a dot marks its planned time.{cut} "
                + $"Below, the bursts in that time: the median of the expected number, and the {result.Level.Percent()} range "
                + "of the count.",
            ChancePanel(result),
            CountPanel(result)
        );
    }

    private static Forecast? Quoted(PlannedSurvey survey) => survey.Posterior ?? survey.Bootstrap;

    private static Panel ChancePanel(PlanResult result)
    {
        PlannedSurvey[] shown = [.. result.Surveys.Take(MostCurves)];
        Curve?[] quoted = Curves(result, Quoted(shown[0])!);
        List<double> ends = [];
        foreach (PlannedSurvey survey in shown)
        {
            WaitingTime wait = Quoted(survey)!.FirstDetectionHr;
            ends.AddRange([survey.TimeHr, wait.Median / 20, wait.Q95]);
        }

        Axis x = Axis.Around("Observing time", [.. ends], Scale.Log) with { Unit = "h" };
        var panel = new Panel("chance", x, new Axis("Chance of a burst", 0, 103) { Unit = "%" }, 170);

        // A lone plan has room for both of its forecasts.
        bool isAlone = shown.Length == 1;
        if (shown is [{ Posterior: not null, Bootstrap: { } bootstrap }])
            panel.Line("bootstrap", Curves(result, bootstrap)[0]!, Style.Likelihood.Dashed, inLegend: false);
        for (int i = 0; i < shown.Length; i++)
        {
            (string method, Look methodLook) =
                shown[i].Posterior is null ? ("bootstrap", Style.Likelihood) : ("posterior", Style.Posterior);
            Look look = isAlone ? methodLook : Style.Nth(i);
            panel.Line(isAlone ? method : shown[i].Name.Shortened(), quoted[i]!, look, inLegend: !isAlone);
            var planned = new Datum(shown[i].TimeHr, 100 * Quoted(shown[i])!.PDetection) { Label = shown[i].Name };
            panel.Points("planned time", [planned], look with { MarkerSize = 5.5f }, inLegend: false);
        }

        return panel;
    }

    private static Curve?[] Curves(PlanResult result, Forecast forecast)
    {
        double[][] all = forecast.Thetas;
        var thetas = new double[Math.Min(all.Length, MostDraws)][];
        for (int i = 0; i < thetas.Length; i++)
            thetas[i] = all[(long)i * all.Length / thetas.Length];

        Curve? CurveOf(int row, CountForecast counts)
        {
            if (row >= MostCurves)
                return null;
            double[] hours = Array.ConvertAll(Chances, chance => result.Surveys[row].TimeHr * counts.DurationFor(1, chance));
            return new Curve(hours, Array.ConvertAll(Chances, chance => 100 * chance));
        }

        return result.Plan.Predict(result.Study.DrawsOf(thetas), CurveOf);
    }

    private static Panel CountPanel(PlanResult result)
    {
        PlannedSurvey[] shown = [.. result.Surveys.Take(Page.MostRows)];
        static double Most(Forecast? forecast) => forecast?.BurstsInterval.High ?? 0;
        double most = shown.Max(survey => Math.Max(Most(survey.Posterior), Most(survey.Bootstrap)));
        Axis x = Axis.Around("Bursts in the planned time", [0, Math.Max(most, 1)], most > 30 ? Scale.Count : Scale.Linear);
        Axis names = Axis.Rows(Array.ConvertAll(shown, survey => survey.Name.Shortened(20)));
        var panel = new Panel("counts", x with { IsWhole = true }, names, 18 * shown.Length + 6);
        void Add(string method, Forecast? forecast, double place, string name, Look look)
        {
            if (forecast is null)
                return;
            var point = new Datum(forecast.MedianExpectedBursts, place) { XRange = forecast.BurstsInterval, Label = name };
            panel.Points(method, [point], look);
        }

        for (int row = 0; row < shown.Length; row++)
        {
            double offset = shown[row] is { Posterior: not null, Bootstrap: not null } ? 0.17 : 0;
            Add("posterior", shown[row].Posterior, row - offset, shown[row].Name, Style.Posterior);
            Add("bootstrap", shown[row].Bootstrap, row + offset, shown[row].Name, Style.Likelihood);
        }

        return panel;
    }
}
