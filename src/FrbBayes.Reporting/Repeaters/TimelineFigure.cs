using FrbBayes.Reporting.Figures;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>
/// The sessions in order of time, evenly spaced. Campaigns are brief and far apart, so on an axis of dates they would be blots.
/// </summary>
internal static class TimelineFigure
{
    public static Figure Of(RepeatingSource data, FittedSource? fitted, double level)
    {
        Session[] sessions = [.. data.Sessions.OrderBy(session => session.StartMjd)];
        double room = 0.6 + 0.005 * sessions.Length;
        var order = new Axis("Session, in order of time", 1 - room, sessions.Length + room) { IsWhole = true };

        // Marks shrink to the width that each session has.
        float size = Math.Clamp(560f / sessions.Length, 1.6f, 4.5f);
        return new Figure(
            "timeline",
            "The sessions in order of time. From the top: the bursts seen and expected up to each one; its own rate with a "
                + $"Poisson {level.Percent()} interval or upper limit, beside the mean rate; its length, with its bursts; "
                + "and its date. Clustered bursts scatter more widely than those intervals.",
            Style.TwoColumns,
            [
                [Totals(order.Unlabelled(), sessions, fitted)],
                [Rates(order.Unlabelled(), sessions, fitted, level, size)],
                [Lengths(order.Unlabelled(), sessions, size)],
                [Dates(order, sessions, size)],
            ]
        );
    }

    // Level across each session's place.
    private static Curve Across(double[] values) =>
        Curve.Steps([.. Enumerable.Range(0, values.Length + 1).Select(i => i + 0.5)], values);

    private static Panel Totals(Axis order, Session[] sessions, FittedSource? fitted)
    {
        var seen = new double[sessions.Length];
        var expected = new double[sessions.Length];
        for (int i = 0; i < sessions.Length; i++)
        {
            seen[i] = (i == 0 ? 0 : seen[i - 1]) + sessions[i].BurstCount;
            expected[i] = (i == 0 ? 0 : expected[i - 1]) + sessions[i].LiveDays * (fitted?.RateOf(sessions[i]) ?? 0);
        }

        Axis bursts = Axis.Around("Bursts so far", [0, 1, seen[^1], expected[^1]]) with { IsWhole = true };
        var panel = new Panel("totals", order, bursts, 80);
        if (fitted is not null)
            panel.Line(fitted.Label, Across(expected), fitted.Look);
        panel.Line("observed", Across(seen), Style.Observed with { LineWidth = 1 });
        return panel;
    }

    private static Panel Rates(Axis order, Session[] sessions, FittedSource? fitted, double level, float size)
    {
        var points = new PoissonPoints(level);
        for (int i = 0; i < sessions.Length; i++)
            points.Add(sessions[i].Name, i + 1, sessions[i].BurstCount, 1 / sessions[i].LiveDays);
        double[] means = fitted is null ? [] : Array.ConvertAll(sessions, fitted.RateOf);

        // Between a cycle's windows the rate falls by many powers of ten, which would leave the data no room.
        double floor = fitted?.State.Cycle is null ? 0 : 1e-3 * means.Max();
        double[] shown = Array.ConvertAll(means, mean => Math.Max(mean, floor));
        Axis rates = Axis.Around("Rate", [.. shown, .. points.Ends], Scale.Log, margin: 0.07) with { Unit = "day⁻¹" };
        var panel = new Panel("rate", order, rates, 110);
        if (fitted is not null)
        {
            Look look = fitted.Look with { LineWidth = Math.Min(size / 3, 1.3f) };
            panel.Line(fitted.Label, Across(means), look);
        }

        points.AddTo(panel, "session's rate", size);
        return panel;
    }

    private static Panel Lengths(Axis order, Session[] sessions, float size)
    {
        double longest = 24 * sessions.Max(session => session.Days);
        var hours = new Axis("Time in session", -0.03 * longest, 1.05 * longest) { Unit = "h" };
        var panel = new Panel("bursts", order, hours, 110);
        List<Datum> spans = [];
        List<Datum> bursts = [];
        for (int i = 0; i < sessions.Length; i++)
        {
            Session session = sessions[i];
            spans.Add(new Datum(i + 1, double.NaN) { YRange = new(0, 24 * session.Days), Label = session.Name });
            foreach (SourceBurst burst in session.Bursts)
                bursts.Add(new Datum(i + 1, 24 * (burst.Mjd - session.StartMjd)) { Label = session.Name });
        }

        panel.Points("session", spans, Style.Reference with { Fill = Style.Reference.Tint(0.35), LineWidth = size });
        panel.Points("burst", bursts, Style.Observed.Marked(MarkerShape.HorizontalBar, 1.5f * size));
        return panel;
    }

    private static Panel Dates(Axis order, Session[] sessions, float size)
    {
        Axis dates = Axis.Around("MJD", [sessions[0].StartMjd, sessions[^1].StartMjd], margin: 0.1);
        var panel = new Panel("date", order, dates, 60);
        Look look = Style.Observed.Marked(MarkerShape.FilledCircle, 0.6f * size);
        IEnumerable<Datum> starts = sessions.Select((session, i) => new Datum(i + 1, session.StartMjd) { Label = session.Name });
        panel.Points("start", starts, look, inLegend: false);
        return panel;
    }
}
