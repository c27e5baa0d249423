using FrbBayes.Inference.Fitting;
using SkiaSharp;

namespace FrbBayes.Reporting.Figures;

/// <summary>Each chain's path, and the ranks of its draws among all chains' (Vehtari et al. 2021).</summary>
internal static class TracesFigure
{
    private const int MostChains = 7;
    private const int MostSteps = 250;
    private const int Bins = 20;
    private const float Height = 88;
    private const float TraceWidth = 366;
    private const float RanksWidth = 200;

    public static Figure? Of(FitResult fit)
    {
        if (fit.Posterior is not { Parameters.Count: > 0 } posterior)
            return null;

        var figure = new Figure(
            "traces",
            "Each chain's draws, thinned, and the histogram of their ranks among all draws, relative to a uniform one. Chains "
                + "that agree stay near 1.",
            Style.TwoColumns
        );
        float top = Figure.Margin;
        foreach (Parameter parameter in fit.Model.Parameters.Free)
        {
            bool isLast = parameter == fit.Model.Parameters.Free[^1];
            var steps = new Axis("draw", 0, posterior.DrawsPerChain);
            var ranks = new Axis("fractional rank", 0, 1);
            double[] draws = posterior.Draws(parameter.Name).ToArray();
            Axis values = ParameterAxis.Around(parameter, draws, margin: 0.02);
            var left = SKRect.Create(Figure.Left, top, TraceWidth, Height);
            DrawPaths(figure.Add(isLast ? steps : steps.Unlabelled(), values, left), draws, posterior);

            Curve[] histograms = RankHistograms(draws, posterior);
            var heights = new Axis("frequency", 0, Math.Max(1.6, ParameterAxis.Holding(histograms).High));
            var right = SKRect.Create(Style.TwoColumns - Figure.Margin - RanksWidth, top, RanksWidth, Height);
            Panel panel = figure.Add(isLast ? ranks : ranks.Unlabelled(), heights, right);
            panel.Line([0, 1], [1, 1], new Pen(Style.Grey, 1, Dashes.Dotted));
            for (int chain = 0; chain < histograms.Length; chain++)
                panel.Line(histograms[chain].Xs, histograms[chain].Ys, new Pen(Style.Nth(chain), 0.9f));
            top += Height + 8;
        }

        for (int chain = 0; chain < Math.Min(posterior.Chains, MostChains); chain++)
            figure.Legend.Add($"chain {chain + 1}", new Pen(Style.Nth(chain)));
        return figure;
    }

    private static void DrawPaths(Panel panel, double[] draws, PosteriorSummary posterior)
    {
        int length = posterior.DrawsPerChain;
        var steps = new double[Math.Min(length, MostSteps)];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = (long)i * length / steps.Length;
        for (int chain = 0; chain < Math.Min(posterior.Chains, MostChains); chain++)
        {
            // A line no wider than a pixel of the PNG is drawn many times faster, and PDF readers keep up with it too.
            double[] path = Array.ConvertAll(steps, step => draws[chain * length + (int)step]);
            panel.Line(steps, path, new Pen(Style.Nth(chain), 0.33f));
        }
    }

    private static Curve[] RankHistograms(double[] draws, PosteriorSummary posterior)
    {
        var places = new int[draws.Length];
        for (int i = 0; i < places.Length; i++)
            places[i] = i;
        Array.Sort<double, int>([.. draws], places);

        // Each bin has a point at either edge.
        var edges = new double[2 * Bins];
        for (int i = 0; i < edges.Length; i++)
            edges[i] = (double)((i + 1) / 2) / Bins;
        var histograms = new Curve[Math.Min(posterior.Chains, MostChains)];
        for (int chain = 0; chain < histograms.Length; chain++)
            histograms[chain] = new Curve(edges, new double[edges.Length]);
        int length = posterior.DrawsPerChain;
        for (int rank = 0; rank < places.Length; rank++)
        {
            if (places[rank] / length >= histograms.Length)
                continue;
            double[] heights = histograms[places[rank] / length].Ys;
            long bin = (long)rank * Bins / places.Length;
            heights[2 * bin] += (double)Bins / length;
            heights[2 * bin + 1] = heights[2 * bin];
        }

        return histograms;
    }
}
