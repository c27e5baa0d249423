using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Inference.Tests;

/// <summary>
/// A random posterior that one climb gets wrong, with its evidence and the distribution of its first parameter known by
/// algebra or by a plain sum.
/// </summary>
internal sealed record HardPosterior(Problem Problem, double LogEvidence, Func<double, double> Cdf)
{
    public static HardPosterior Draw(string kind, RandomStream random) =>
        kind switch
        {
            "islands" => Islands(random),
            "spike" => Spike(random),
            _ => Dispute(random),
        };

    /// <summary>What is wrong with a report of it, if anything.</summary>
    public string? Fault(PosteriorReport report)
    {
        if (!(Math.Abs(report.Evidence!.Value - LogEvidence) < 0.05))
            return $"the evidence is {report.Evidence.Value}, not {LogEvidence}";
        ParameterSummary first = report.Parameters.Values.First();
        foreach (double p in (double[])[0.025, 0.25, 0.5, 0.75, 0.975])
        {
            double found = Cdf(report.Source[Problem.Free[0]].Quantile(p));
            double error = Math.Sqrt(p * (1 - p) / Math.Min(first.EssBulk ?? 1, first.EssTail ?? 1));
            if (!(Math.Abs(found - p) < (report.Source.IsExact ? 0.002 : 4.5 * error)))
                return $"the {p} quantile is really the {found} quantile";
        }

        return null;
    }

    // Two to four normals of unlike widths and weights, well inside a flat prior, in one to four dimensions.
    private static HardPosterior Islands(RandomStream random)
    {
        int size = random.Next(1, 5);
        double[] weights = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => random.Between(0.1, 1))];
        Normal[][] islands =
        [
            .. weights.Select(
                (_, k) =>
                    Enumerable
                        .Range(0, size)
                        .Select(i => new Normal(
                            i == 0 ? 4 * k - 6 + random.Between(-1, 1) : random.Between(-7, 7),
                            Math.Exp(random.Between(-4, -1))
                        ))
                        .ToArray()
            ),
        ];
        var likelihood = new Density(size, (x, gradient) =>
        {
            double[] at = x.ToArray();
            double[] logs =
            [
                .. islands.Select((island, k) => Math.Log(weights[k]) + island.Select((n, i) => n.DensityLn(at[i])).Sum()),
            ];
            double[] shares = Array.ConvertAll(logs, log => Math.Exp(log - logs.Max()));
            for (int i = 0; i < size; i++)
            {
                gradient[i] =
                    islands.Select((island, k) => shares[k] * (island[i].Mean - at[i]) / island[i].Variance).Sum() / shares.Sum();
            }

            return logs.Max() + Math.Log(shares.Sum());
        });
        return new HardPosterior(
            ProblemOf(likelihood, [.. Enumerable.Repeat(Prior.Uniform(-10, 10), size)]),
            Math.Log(weights.Sum()) - size * Math.Log(20),
            x => islands.Select((island, k) => weights[k] * island[0].CumulativeDistribution(x)).Sum() / weights.Sum()
        );
    }

    // A narrow Student-t prior, just far enough from a normal likelihood that both have weight. A second parameter follows the
    // first.
    private static HardPosterior Spike(RandomStream random)
    {
        double freedom = random.Pick(2.0, 3, 6, 10);
        double scale = Math.Exp(random.Between(-9, -4));
        double spikeShare = random.Between(0.15, 0.85);
        double centre = 1;
        while (Normal.PDF(0, 1, centre) * (1 - spikeShare) > StudentT.PDF(centre, scale, freedom, 0) * spikeShare)
            centre += 0.01;

        var likelihood = new Density(2, (x, gradient) =>
        {
            double off = x[1] - 0.5 * x[0];
            gradient[0] = 0.5 * off - x[0];
            gradient[1] = -off;
            return Normal.PDFLn(0, 1, x[0]) + Normal.PDFLn(0, 1, off);
        });
        double[] grid = [.. Enumerable.Range(-100_000, 200_001).Select(i => centre + scale * Math.Sinh(i * 1.4e-4))];
        Problem problem = ProblemOf(likelihood, [Prior.StudentT(freedom, centre, scale), Prior.Uniform(-50, 50)]);
        return Summed(problem, grid, x => Normal.PDF(0, 1, x) * StudentT.PDF(centre, scale, freedom, x) / 100);
    }

    // Equal measurements that a normal prior contradicts: either they are right, or they share a large scatter.
    private static HardPosterior Dispute(RandomStream random)
    {
        int count = random.Next(4, 9);
        double error = Math.Exp(random.Between(-6, -4));
        double LogLikelihood(double mean, double scatter) =>
            count * Normal.PDFLn(mean, Math.Sqrt(error * error + scatter * scatter), 0);
        double[] scatters = [.. Enumerable.Range(0, 500).Select(i => Math.Exp(-13 + 0.03 * i))];
        double Marginal(double mean) => scatters.Sum(s => Math.Exp(LogLikelihood(mean, s)) * 2 * Normal.PDF(0, 1, s) * 0.03 * s);

        double agreeing = Enumerable.Range(-50, 101).Sum(i => Marginal(i * error / 5) * error / 5);
        double centre = 0.5;
        double odds = Math.Exp(random.Between(-1.5, 1.5));
        while (agreeing * Normal.PDF(centre, 0.1, 0) > odds * Marginal(centre))
            centre += 0.002;

        var likelihood = new Density(2, (x, gradient) =>
        {
            double variance = error * error + x[1] * x[1];
            gradient[0] = -count * x[0] / variance;
            gradient[1] = count * x[1] * (x[0] * x[0] / variance - 1) / variance;
            return LogLikelihood(x[0], x[1]);
        });
        double[] grid = [.. Enumerable.Range(-2000, 4001).Select(i => error * Math.Sinh(i * 4e-3))];
        Problem problem = ProblemOf(likelihood, [Prior.Normal(centre, 0.1), Prior.HalfNormal(1)]);
        return Summed(problem, grid, x => Marginal(x) * Normal.PDF(centre, 0.1, x));
    }

    private static HardPosterior Summed(Problem problem, double[] grid, Func<double, double> marginal)
    {
        double[] heights = Array.ConvertAll(grid, x => marginal(x));
        var below = new double[grid.Length];
        for (int i = 1; i < grid.Length; i++)
            below[i] = below[i - 1] + (heights[i - 1] + heights[i]) / 2 * (grid[i] - grid[i - 1]);
        double Cdf(double x)
        {
            int i = Math.Clamp(~Array.BinarySearch(grid, x), 1, grid.Length - 1);
            return double.Lerp(below[i - 1], below[i], (x - grid[i - 1]) / (grid[i] - grid[i - 1])) / below[^1];
        }

        return new HardPosterior(problem, Math.Log(below[^1]), Cdf);
    }

    // Each parameter has one start, so that only the engine's own search can find the rest.
    private static Problem ProblemOf(ILogDensity likelihood, Prior[] priors) =>
        new([.. priors.Select((prior, i) => new Parameter($"x{i}", "") { Starts = [prior.Quantile(0.5)] })], priors, likelihood);
}
