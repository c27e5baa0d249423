namespace FrbBayes.Reporting.Repeaters;

/// <summary>The waits between bursts, against the fitted model as the sessions' lengths censor it.</summary>
internal static class WaitsFigure
{
    public static Figure? Of(FittedSource? fitted)
    {
        IReadOnlyList<Session> sessions = fitted?.Model.Data.Sessions ?? [];
        double[] logWaits =
        [
            .. sessions
                .SelectMany(session => session.WaitsInDays)
                .Where(days => days > 0)
                .Select(days => Math.Log10(days * Session.SecondsPerDay)),
        ];
        if (fitted is null || logWaits.Length == 0)
            return null;

        // Bins are in log₁₀ of seconds.
        double width =
            logWaits.Length < 30 ? 1
            : logWaits.Length < 300 ? 0.5
            : 0.25;
        double first = width * (Math.Floor(logWaits.Min() / width) - 1);
        int bins = (int)Math.Ceiling((Math.Log10(sessions.Max(session => session.DurationSeconds)) - first) / width + 1e-9);
        var seen = new double[bins];
        foreach (double logWait in logWaits)
            seen[Math.Min((int)((logWait - first) / width), bins - 1)]++;
        double[] edges = [.. Enumerable.Range(0, bins + 1).Select(i => double.Exp10(first + i * width))];
        double[] edgesInDays = Array.ConvertAll(edges, seconds => seconds / Session.SecondsPerDay);
        double[] expected = fitted.ExpectedWaits(edgesInDays, fitted.Shape);
        double[]? poisson = fitted.Model.Terms.Shape is null ? null : fitted.ExpectedWaits(edgesInDays, shape: 1);

        var figure = new Figure(
            "waits",
            "The waits between bursts of one session. The model's counts allow for each session's length, which cuts off long "
                + "waits.",
            Style.Column
        );
        double most = seen.Concat(expected).Concat(poisson ?? []).Max();
        Panel panel = figure.Stack(
            new Axis("wait (s)", edges[0], edges[^1], Scale.Log),
            new Axis("waits in each bin", 0, 1.08 * most),
            190
        );
        Curve observed = Staircase(edges, seen);
        panel.Fill([observed], Style.PaleBlue, new Pen(Style.Blue, 0.6f));
        figure.Legend.Add("observed", Style.PaleBlue);
        void Model(string label, double[] counts, Pen pen)
        {
            Curve steps = Staircase(edges, counts);
            panel.Line(steps.Xs, steps.Ys, pen);
            figure.Legend.Add(label, pen);
        }

        if (poisson is not null)
            Model("Poisson at the same rate", poisson, new Pen(Style.Grey, 1.1f, Dashes.Dotted));
        Model(poisson is null ? "Poisson fit" : $"Weibull fit, shape {fitted.Shape.Show(2)}", expected, new Pen(Style.Vermilion));
        return figure;
    }

    private static Curve Staircase(double[] edges, double[] heights) =>
        new(
            [.. edges.SelectMany(edge => new[] { edge, edge })],
            [0, .. heights.SelectMany(height => new[] { height, height }), 0]
        );
}
