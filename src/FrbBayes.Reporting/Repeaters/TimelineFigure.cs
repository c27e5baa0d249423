using MathNet.Numerics.Distributions;
using SkiaSharp;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>The sessions on a time line: each one's own rate above, and its length and bursts below.</summary>
internal static class TimelineFigure
{
    private const float Height = 130;
    private const float Gap = 6;

    public static Figure Of(RepeatingSource data, FittedSource? fitted, double level)
    {
        var figure = new Figure(
            "timeline",
            $"Above, each session's own rate with its Poisson {level.Percent()} interval, or its upper limit if it saw nothing. "
                + "Clustered bursts scatter more widely than those intervals. Below, each session's length, with its bursts.",
            Style.TwoColumns
        );
        Axis dates = Axis.Around("MJD", [.. data.Sessions.Select(session => session.StartMjd)], margin: 0.02);
        var area = SKRect.Create(Figure.Left, Figure.Margin, Style.TwoColumns - Figure.Left - Figure.Margin, Height);
        DrawRates(figure, dates.Unlabelled(), area, data.Sessions, fitted, level);
        area.Offset(0, Height + Gap);
        DrawSessions(figure, dates, area, data.Sessions);
        return figure;
    }

    private static void DrawRates(
        Figure figure,
        Axis dates,
        SKRect area,
        IReadOnlyList<Session> sessions,
        FittedSource? fitted,
        double level
    )
    {
        // Garwood's (1936) interval, which is one-sided for a count of zero.
        Interval Range(int n) =>
            n == 0
                ? new(-Math.Log(1 - level), -Math.Log(1 - level))
                : new(Gamma.InvCDF(n, 1, (1 - level) / 2), Gamma.InvCDF(n + 1, 1, (1 + level) / 2));
        Dictionary<int, Interval> byCount = sessions
            .Select(session => session.Bursts.Count)
            .Distinct()
            .ToDictionary(n => n, Range);
        Interval Rates(Session session) => byCount[session.Bursts.Count].Map(count => count / session.Days);
        double[] expected = fitted is null ? [] : [.. sessions.Select(fitted.RateOf)];
        double[] ends = [.. expected, .. sessions.Select(Rates).SelectMany(range => new[] { range.Low, range.High })];
        Panel panel = figure.Add(dates, Axis.Around("rate (/day)", ends, Scale.Log, margin: 0.07), area);

        float size = sessions.Count > 200 ? 2.2f : 4;
        void Mark(string label, Session[] shown, Func<Session, double> rate, Marker marker)
        {
            panel.Points(Array.ConvertAll(shown, session => session.StartMjd), [.. shown.Select(rate)], marker);
            if (shown.Length > 0)
                figure.Legend.Add(label, marker);
        }

        Session[] active = [.. sessions.Where(session => session.Bursts.Count > 0)];
        foreach (Session session in active)
        {
            panel.Line(
                [session.StartMjd, session.StartMjd],
                [Rates(session).Low, Rates(session).High],
                new Pen(Style.MidBlue, size / 5)
            );
        }

        Mark(
            "upper limit",
            [.. sessions.Where(session => session.Bursts.Count == 0)],
            session => Rates(session).High,
            new Marker(Style.Grey, Shape.ArrowDown, size)
        );
        Mark("session's rate", active, session => session.Bursts.Count / session.Days, new Marker(Style.Blue, Size: size));
        if (fitted is null)
            return;

        string label = $"mean rate ({fitted.Label})";
        if (fitted.Model.Data.HasThresholds)
        {
            Mark(
                label + ", at its threshold",
                [.. sessions],
                fitted.RateOf,
                new Marker(Style.Vermilion, Shape.HorizontalBar, 1.8f * size)
            );
            return;
        }

        panel.Line([dates.Low, dates.High], [expected[0], expected[0]], new Pen(Style.Vermilion, 1));
        figure.Legend.Add(label, new Pen(Style.Vermilion, 1));
    }

    private static void DrawSessions(Figure figure, Axis dates, SKRect area, IReadOnlyList<Session> sessions)
    {
        var hours = new Axis("time in session (h)", 0, 1.05 * 24 * sessions.Max(session => session.Days));
        Panel panel = figure.Add(dates, hours, area);
        var bar = new Pen(Style.PaleBlue, sessions.Count > 200 ? 0.8f : 3);
        List<double> starts = [];
        List<double> arrivals = [];
        foreach (Session session in sessions)
        {
            panel.Line([session.StartMjd, session.StartMjd], [0, 24 * session.Days], bar);
            starts.AddRange(session.Bursts.Select(_ => session.StartMjd));
            arrivals.AddRange(session.Bursts.Select(burst => 24 * (burst.Mjd - session.StartMjd)));
        }

        var dash = new Marker(Style.Ink, Shape.HorizontalBar, sessions.Count > 200 ? 1 : 5);
        panel.Points([.. starts], [.. arrivals], dash);
        figure.Legend.Add("session", bar with { Width = 3 });
        if (arrivals.Count > 0)
            figure.Legend.Add("burst", dash with { Size = 5 });
    }
}
