using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Sky.Findings;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Reporting.Sky;

/// <summary>The survival function of recorded flux: the numbers behind the second figure of Lawrence et al. (2017).</summary>
internal sealed class SurvivalCurves
{
    private const int Points = 160;
    private const int Ranks = 60;
    private readonly double[] logFluxes;

    /// <summary>Needs at least one listed burst, and either a complete maximum or a posterior.</summary>
    public SurvivalCurves(SkyFit sky)
    {
        FitResult fit = sky.Result;
        IReadOnlyList<Survey> surveys = sky.Model.Data.Surveys;
        Study study = fit.Study;
        Bursts = [.. surveys.SelectMany(survey => survey.Bursts).OrderBy(burst => burst.Flux)];
        double lowest = Math.Min(Bursts[0].Flux, surveys.Min(survey => survey.Threshold));
        double highest = Math.Max(Bursts[^1].Flux, 3 * lowest);
        logFluxes =
        [
            .. Enumerable
                .Range(0, Points)
                .Select(i => double.Lerp(Math.Log(lowest) - 0.3, Math.Log(highest) + 7, i / (Points - 1.0))),
        ];
        Shares = new double[Bursts.Length == 1 ? 1 : Ranks];
        for (int i = 0; i < Shares.Length; i++) // Closest at the top, where the envelopes turn.
            Shares[i] = 0.5 / Bursts.Length * Math.Pow(2.0 * Bursts.Length - 1, 1 - Math.Pow(1 - i / (Ranks - 1.0), 1.5));

        var survival = new FluxSurvival(sky.Model.Rates, surveys);
        int draws = (int)Math.Clamp(4_000_000 / survival.Cost(Points), 100, 400);
        Fitted = MedianCurve(survival, fit.Maximum.IsComplete ? [fit.Maximum.Theta] : fit.Posterior!.Source.Thetas(draws));
        Envelope = Bound(survival, fit.Maximum.IsComplete ? Draws(fit.Maximum) : fit.Posterior!.Source.Thetas(draws), study);
        if (sky.Euclidean is { } euclidean)
            EuclideanEnvelope = Bound(new FluxSurvival(euclidean.Model.Rates, surveys), Draws(euclidean.Maximum), study);

        double[][] Draws(MaximumLikelihood maximum) =>
            sky.Model.Findings.Bootstrap(maximum, draws, study.Random(Purpose.Bootstrap))?.Thetas(draws)
            ?? [.. Enumerable.Repeat(maximum.Theta, draws)];
    }

    /// <summary>The listed bursts, faintest first.</summary>
    public Burst[] Bursts { get; }

    public double[] Fluxes => Array.ConvertAll(logFluxes, Math.Exp);

    /// <summary>At the maximum likelihood or, where there is none, the posterior median at each flux.</summary>
    public double[] Fitted { get; }

    /// <summary>The heights of the envelopes. The k-th brightest of n bursts is plotted at (k − ½) / n.</summary>
    public double[] Shares { get; }

    /// <summary>At each of <see cref="Shares"/>, the range of flux for the burst of that rank in a sample of this size.</summary>
    public Interval[]? Envelope { get; }

    public Interval[]? EuclideanEnvelope { get; }

    // The parameters' own medians would not do: between two modes they can make a curve that belongs to neither.
    private double[] MedianCurve(FluxSurvival survival, double[][] thetas)
    {
        double[] Curve(double[] theta) => Array.ConvertAll(logFluxes, survival.At(theta, survival.ListedBursts(theta)).Invoke);
        double[][] curves = Array.FindAll(Array.ConvertAll(thetas, Curve), curve => double.IsFinite(curve[0]));
        var medians = new double[Points];
        for (int i = 0; i < Points; i++)
            medians[i] = ArrayStatistics.MedianInplace(Array.ConvertAll(curves, curve => curve[i]));
        return medians;
    }

    private Interval[]? Bound(FluxSurvival survival, double[][] thetas, Study study)
    {
        var curves = new double[thetas.Length][];
        for (int draw = 0; draw < thetas.Length; draw++)
        {
            double[] listed = survival.ListedBursts(thetas[draw], study.Random(Purpose.Envelope, draw));
            curves[draw] = Array.ConvertAll(logFluxes, survival.At(thetas[draw], listed, logStep: 0.25).Invoke);
        }

        curves = Array.FindAll(curves, curve => double.IsFinite(curve[0]));
        if (curves.Length == 0)
            return null;
        double Flux(double place) => Math.Exp(double.Lerp(logFluxes[0], logFluxes[^1], place / (Points - 1)));
        return Array.ConvertAll(Shares, share =>
            new RankEnvelope(share * Bursts.Length + 0.5, Bursts.Length).Within(curves, study.Settings.Level).Map(Flux)
        );
    }
}
