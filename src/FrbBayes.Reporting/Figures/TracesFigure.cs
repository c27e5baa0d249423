using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Figures;

/// <summary>Each chain's path, and the ranks of its draws among all chains' (Vehtari et al. 2021).</summary>
internal static class TracesFigure
{
    private const int MostChains = 7;
    private const int MostSteps = 250;
    private const int Bins = 20;
    private const float Height = 80;

    public static Figure? Of(FitResult fit)
    {
        if (fit.Posterior is not { Parameters.Count: > 0 } posterior)
            return null;

        List<Panel[]> rows = [];
        foreach (Parameter parameter in fit.Model.Parameters.Free)
        {
            bool isLast = parameter == fit.Model.Parameters.Free[^1];
            Axis Shared(Axis axis) => isLast ? axis : axis.Unlabelled();
            double[] draws = posterior.Draws(parameter.Name).ToArray();
            Axis steps = Shared(new Axis("Draw", 0, posterior.DrawsPerChain) { IsWhole = true });
            var paths = new Panel(parameter.Name, steps, ParameterAxis.Around(parameter, new Symbols(fit), draws, 0.02), Height);

            Curve[] histograms = RankHistograms(draws, posterior);
            var heights = new Axis("Frequency", 0, Math.Max(1.6, ParameterAxis.Holding(histograms).High));
            var ranks = new Panel($"ranks of {parameter.Name}", Shared(new Axis("Fractional rank", 0, 1)), heights, Height);
            ranks.Line("uniform", new Curve([0, 1], [1, 1]), Style.Reference.Dotted);
            for (int chain = 0; chain < histograms.Length; chain++)
            {
                // A line no wider than a pixel of the PNG is drawn many times faster, and PDF readers keep up with it too.
                Look hairline = Style.Nth(chain) with { LineWidth = 0.33f };
                paths.Line($"chain {chain + 1}", Path(draws, chain, posterior.DrawsPerChain), hairline, inLegend: false);
                ranks.Line($"chain {chain + 1}", histograms[chain], hairline with { LineWidth = 0.9f });
            }

            rows.Add([paths, ranks]);
        }

        string caption =
            "Each chain's draws, thinned, and the histogram of their ranks among all draws, relative to a uniform one. Chains "
            + "that agree stay near 1.";
        return new Figure("traces", caption, Style.TwoColumns, rows) { ColumnShares = [2, 1] };
    }

    private static Curve Path(double[] draws, int chain, int length)
    {
        var steps = new double[Math.Min(length, MostSteps)];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = (long)i * length / steps.Length;
        return new Curve(steps, Array.ConvertAll(steps, step => draws[chain * length + (int)step]));
    }

    private static Curve[] RankHistograms(double[] draws, PosteriorSummary posterior)
    {
        var places = new int[draws.Length];
        for (int i = 0; i < places.Length; i++)
            places[i] = i;
        Array.Sort<double, int>([.. draws], places);

        var edges = new double[Bins + 1];
        for (int i = 0; i < edges.Length; i++)
            edges[i] = (double)i / Bins;
        var heights = new double[posterior.Chains][];
        for (int chain = 0; chain < heights.Length; chain++)
            heights[chain] = new double[Bins];
        int length = posterior.DrawsPerChain;
        for (int rank = 0; rank < places.Length; rank++)
            heights[places[rank] / length][(long)rank * Bins / places.Length] += (double)Bins / length;
        return [.. heights.Take(MostChains).Select(chain => Curve.Steps(edges, chain))];
    }
}
