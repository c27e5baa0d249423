using FrbBayes.Fitting;
using FrbBayes.Model;
using ScottPlot;

namespace FrbBayes.Reporting.Figures;

/// <summary>Each chain's path, and the ranks of its draws among all chains' (Vehtari et al. 2021).</summary>
internal static class TracesFigure
{
    private const int MostChains = 7,
        MostSteps = 300,
        Bins = 20;
    private const float Height = 70,
        TraceWidth = 350,
        RankWidth = 200;

    public static Figure? Of(FitResult fit)
    {
        if (fit.Posterior?.Source is not { Model.Free.Count: > 0 } posterior)
            return null;

        var figure = new Figure(
            "traces",
            "Each chain's draws, thinned, and the histogram of their ranks among all draws. Chains that agree have level "
                + "histograms.",
            2 * Figure.Left + TraceWidth + RankWidth + 20
        );
        (int chains, int length) = (Math.Min(posterior.Chains.Count, MostChains), posterior.Chains.DrawsPerChain);
        foreach ((int row, Parameter parameter) in posterior.Model.Free.Index())
        {
            bool isLast = row == posterior.Model.Free.Count - 1;
            float top = Figure.Margin + row * (Height + 32);
            (double[] draws, double[][] ranks) = (posterior.Draws(parameter), RankShares(posterior, parameter));
            int[] steps =
            [
                .. Enumerable
                    .Range(0, Math.Min(length, MostSteps))
                    .Select(i => (int)((long)i * length / Math.Min(length, MostSteps))),
            ];
            Panel trace = figure.Add(
                new Axis(isLast ? "draw" : "", new Interval(0, length)) { ShowsNumbers = isLast },
                ParameterAxes.Around(
                    parameter,
                    Enumerable.Range(0, chains).SelectMany(chain => steps.Select(step => draws[chain * length + step]))
                ),
                Figure.Left,
                top,
                TraceWidth,
                Height + 24
            );
            Panel rank = figure.Add(
                new Axis(isLast ? "rank, as a share" : "", new Interval(0, 1)) { ShowsNumbers = isLast },
                new Axis("over uniform", new Interval(0, Math.Max(1.6, 1.1 * ranks.Max(shares => shares.Max())))),
                2 * Figure.Left + TraceWidth + 10,
                top,
                RankWidth,
                Height + 24
            );
            rank.Line([(0, 1), (1, 1)], Style.Grey, LinePattern.Dotted, 1);
            for (int chain = 0; chain < chains; chain++)
            {
                trace.Line(
                    steps.Select(step => (step + 1.0, draws[chain * length + step])),
                    Style.Nth(chain).WithAlpha(0.7),
                    width: 0.6f
                );
                rank.Line(
                    ranks[chain].SelectMany((share, bin) => new[] { ((double)bin / Bins, share), ((bin + 1.0) / Bins, share) }),
                    Style.Nth(chain),
                    width: 1
                );
            }
        }

        figure.Legend.AddRange(
            Enumerable.Range(0, chains).Select(chain => Style.LineKey($"chain {chain + 1}", Style.Nth(chain)))
        );
        return figure;
    }

    private static double[][] RankShares(Posterior posterior, Parameter parameter)
    {
        (int[] places, int length) = (posterior.Sorted(parameter).Places, posterior.Chains.DrawsPerChain);
        double[][] shares = [.. Enumerable.Range(0, posterior.Chains.Count).Select(_ => new double[Bins])];
        for (int rank = 0; rank < places.Length; rank++)
            shares[places[rank] / length][(long)rank * Bins / places.Length] += (double)Bins / length;
        return shares;
    }
}
