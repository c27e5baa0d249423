namespace FrbBayes.Reporting.Pages;

/// <summary>A plan: the posterior's forecast beside the bootstrap's.</summary>
internal static class PlanPage
{
    public static Page Of(PlanResult result)
    {
        string noun = result.Study.Data.RowNoun;
        PlannedSurvey[] shown = [.. result.Surveys.Take(Page.MostRows)];
        string[][] Rows(Func<Forecast, string[]> cells) =>
            [
                .. shown.SelectMany(survey =>
                    new[] { (Method: "posterior", Forecast: survey.Posterior), (Method: "bootstrap", Forecast: survey.Bootstrap) }
                        .Where(pair => pair.Forecast is not null)
                        .Select((pair, i) => (string[])[i == 0 ? survey.Name : "", pair.Method, .. cells(pair.Forecast!)])
                ),
            ];

        var counts = new TextTable(
            "Bursts in the planned time",
            [
                noun,
                "forecast",
                "expected\n(mean)",
                "expected\n(median)",
                $"{result.Level.Percent()} range\nof the count",
                "chance of\nat least one",
            ],
            Rows(forecast =>
                [
                    forecast.ExpectedBursts.Show(),
                    forecast.MedianExpectedBursts.Show(),
                    Page.CountRange(forecast.BurstsInterval),
                    Chance(forecast.PDetection),
                ]
            ),
            [.. Page.CutNote(shown.Length, result.Surveys.Count, $"first {noun}s")]
        );
        string wanted = result.Detections == 1 ? "a burst" : $"{result.Detections.Grouped()} or more";
        var waits = new TextTable(
            "Hours of observing needed",
            [
                noun,
                "forecast",
                $"for a {result.Probability.Percent()} chance\nof {wanted}",
                "median wait\nfor a burst",
                "mean wait\nfor a burst",
                "95% of waits\nare under",
            ],
            Rows(forecast =>
                [
                    Hours(forecast.TimeNeededHr),
                    Hours(forecast.FirstDetectionHr.Median),
                    Hours(forecast.FirstDetectionHr.Mean),
                    Hours(forecast.FirstDetectionHr.Q95),
                ]
            ),
            "Hours are the telescope's, not multiplied by its beams. A dash is a mean that does not exist."
        );
        counts.NameColumns = 2;
        waits.NameColumns = 2;
        return new Page(
            $"Plan from {Page.DataOf(result)}",
            [.. shown.Take(5).Select(Answer), .. result.Derived.SelectMany(derived => derived.Sentences)],
            [counts, waits, .. Splits(shown), .. DerivedTables.Of(result.Derived)],
            [new("", result.Priors)]
        );
    }

    private static TextTable[] Splits(PlannedSurvey[] planned)
    {
        PlannedSurvey[] split = Array.FindAll(planned, row => row.Posterior?.Splits is not null);
        if (split.Length == 0)
            return [];
        static string Header(SplitForecast part) => $"in {part.Sessions}\nsessions";
        string[] headers = ["session", "in one\nsession", .. split[0].Posterior!.Splits!.Select(Header)];
        string[] Row(PlannedSurvey row) =>
            [row.Name, Chance(row.Posterior!.PDetection), .. row.Posterior.Splits!.Select(part => Chance(part.PDetection))];
        string note = "The parts are equal, and far enough apart to be independent.";
        return
        [
            new TextTable("Chance of a burst if the same time is split among sessions", headers, [.. split.Select(Row)], note),
        ];
    }

    private static string Answer(PlannedSurvey survey) =>
        (survey.Posterior ?? survey.Bootstrap) is { } forecast
            ? $"{survey.Name}: the chance of a burst is {Chance(forecast.PDetection)} in {survey.TimeHr.Plain()} h, and "
                + $"50% in {Hours(forecast.FirstDetectionHr.Median)} h."
            : $"{survey.Name} has no forecast: there is neither a posterior nor a bootstrap. Leave out --sampler none.";

    private static string Chance(double probability) => probability > 0.9995 ? ">99.9%" : (100 * probability).Show() + "%";

    // Three figures, which is all that 20,000 draws support.
    private static string Hours(double? hours) =>
        hours is >= 1000 and < 1e9
            ? (
                (long)(
                    Math.Round(hours.Value / double.Exp10(Math.Floor(Math.Log10(hours.Value)) - 2))
                    * Math.Round(double.Exp10(Math.Floor(Math.Log10(hours.Value)) - 2))
                )
            ).Grouped()
            : hours.Show();
}
