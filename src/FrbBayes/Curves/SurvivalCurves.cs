using FrbBayes.Checking;
using FrbBayes.Fitting;
using FrbBayes.Inference.Diagnostics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Curves;

/// <summary>The survival function of recorded flux: the numbers behind the second figure of Lawrence et al. (2017).</summary>
internal sealed class SurvivalCurves
{
    private const int Points = 120;
    private readonly double[] logFluxes;

    /// <summary>Needs at least one listed burst, and either a complete maximum or a posterior.</summary>
    public SurvivalCurves(FitResult fit)
    {
        (IReadOnlyList<Survey> surveys, Study study) = (fit.Study.Data.Surveys, fit.Study);
        Bursts = [.. surveys.SelectMany(survey => survey.Bursts).OrderBy(burst => burst.Flux)];
        double lowest = Math.Min(Bursts[0].Flux, surveys.Min(survey => survey.Threshold)),
            highest = Math.Max(Bursts[^1].Flux, 3 * lowest);
        logFluxes =
        [
            .. Enumerable
                .Range(0, Points)
                .Select(i => double.Lerp(Math.Log(lowest) - 0.3, Math.Log(highest) + 0.7, i / (Points - 1.0))),
        ];

        var survival = new FluxSurvival(fit.Model, surveys);
        int draws = (int)Math.Clamp(4_000_000 / survival.Cost(Points), 100, 2000);
        double[] theta = fit.Maximum.IsComplete ? fit.Maximum.Theta : fit.Posterior!.Source.Centre();
        Fitted = Array.ConvertAll(logFluxes, survival.At(theta, survival.ListedBursts(theta)).Invoke);
        Envelope = Simulate(survival, fit.Maximum.IsComplete ? Draws(fit.Maximum) : fit.Posterior!.Source.Thetas(draws), study);
        if (fit.Euclidean is { } euclidean)
            EuclideanEnvelope = Simulate(new FluxSurvival(euclidean.Model, surveys), Draws(euclidean), study);

        double[][] Draws(MaximumLikelihood maximum) =>
            Bootstrap.Draw(maximum, draws, study.Random(Purpose.Bootstrap))?.Thetas(draws)
            ?? [.. Enumerable.Repeat(maximum.Theta, draws)];
    }

    /// <summary>The listed bursts, faintest first.</summary>
    public Burst[] Bursts { get; }

    public double[] Fluxes => Array.ConvertAll(logFluxes, Math.Exp);

    public double[] Fitted { get; }

    /// <summary>Pointwise bounds on the empirical function of a sample like this one.</summary>
    public Interval[]? Envelope { get; }

    public Interval[]? EuclideanEnvelope { get; }

    // For each draw of the parameters, a Poisson number of fluxes: the same as independent Poisson counts between grid points.
    private Interval[]? Simulate(FluxSurvival survival, double[][] thetas, Study study)
    {
        double[][] samples =
        [
            .. Workers
                .Map(thetas.Length, study.Settings.Threads, draw =>
                {
                    RandomStream random = study.Random(Purpose.Envelope, draw);
                    double[] listed = survival.ListedBursts(thetas[draw], random);
                    double total = Math.Min(listed.Sum(), 1e9),
                        brighter = 0;
                    double[] shares = [1, .. logFluxes.Select(survival.At(thetas[draw], listed, logStep: 0.1)), 0],
                        counts = new double[Points + 1];
                    for (int i = Points; i >= 0; i--)
                    {
                        counts[i] = brighter += total * (shares[i] - shares[i + 1]) is > 0 and var mean
                            ? Poisson.Sample(random, mean)
                            : 0;
                    }
                    return brighter > 0 ? Array.ConvertAll(counts[1..], count => count / brighter) : null;
                })
                .OfType<double[]>(),
        ];
        return samples.Length == 0
            ? null
            :
            [
                .. Enumerable
                    .Range(0, Points)
                    .Select(i =>
                        new SortedDraws(Array.ConvertAll(samples, sample => sample[i])).EqualTailed(study.Settings.Level)
                    ),
            ];
    }
}
