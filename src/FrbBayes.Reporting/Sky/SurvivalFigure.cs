using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Reporting.Figures;
using FrbBayes.Sky.Findings;

namespace FrbBayes.Reporting.Sky;

/// <summary>The second figure of Lawrence et al. (2017): the survival function of recorded flux, fitted and observed.</summary>
internal sealed class SurvivalFigure
{
    private readonly SkyFit sky;
    private readonly FitResult fit;
    private readonly BrightnessRanks ranks;
    private readonly FluxSurvival survival;
    private readonly int draws;

    private SurvivalFigure(SkyFit sky)
    {
        this.sky = sky;
        fit = sky.Result;
        IReadOnlyList<Survey> surveys = sky.Model.Data.Surveys;
        IEnumerable<Recorded> bursts =
            from survey in surveys
            from burst in survey.Bursts
            select new Recorded(burst.Flux, burst.IsLowerLimit, survey.Name);
        ranks = new BrightnessRanks(bursts, surveys.Select(survey => survey.Threshold));
        survival = new FluxSurvival(sky.Model.Rates, surveys);
        draws = (int)Math.Clamp(4_000_000 / survival.Cost(BrightnessRanks.Points), 100, 400);
    }

    public static Figure? Of(SkyFit sky)
    {
        bool hasFluxes = sky.Model.Data.Surveys.Any(survey => survey.Bursts.Count > 0);
        bool hasFit = sky.Result.Maximum.IsComplete || sky.Result.Posterior is not null;
        return hasFluxes && hasFit ? new SurvivalFigure(sky).Build() : null;
    }

    private Figure Build()
    {
        bool hasMaximum = fit.Maximum.IsComplete;
        double[][] thetas = hasMaximum ? Bootstrap(fit.Maximum) : fit.Posterior!.Source.Thetas(draws);
        Interval[] envelope = Envelope(survival, thetas);
        Interval[] euclidean = sky.Euclidean is { } held
            ? Envelope(new FluxSurvival(held.Model.Rates, sky.Model.Data.Surveys), Bootstrap(held.Maximum))
            : [];
        double[][] central = hasMaximum ? [fit.Maximum.Theta] : thetas;
        double[] FittedFor(string name)
        {
            Survey survey = sky.Model.Data.Surveys.First(survey => survey.Name == name);
            double[][] few = [.. central.Where((_, i) => i % 20 == 0)]; // There may be thousands of such surveys.
            return Fitted(new FluxSurvival(sky.Model.Rates, [survey]), few).Ys;
        }

        string level = fit.Level.Percent();
        Look look = hasMaximum ? Style.Likelihood : Style.Posterior;
        Panel panel = ranks.NewPanel(fit, envelope, euclidean);
        ranks.AddEnvelope(panel, $"{level} envelope", envelope, look.Shaded);
        ranks.AddEnvelope(panel, $"Euclidean, {level}", euclidean, Style.Reference.Dotted);
        panel.Line(hasMaximum ? "maximum likelihood" : "posterior median", Fitted(survival, central), look);
        ranks.AddData(panel, FittedFor);

        string quantity = fit.Study.Data.Quantity;
        return Figure.Of(
            "survival",
            $"The fraction of bursts recorded above each {quantity}. At each burst's height, an envelope holds the {quantity} of "
                + $"that rank in {level} of samples of this size, allowing for the uncertainty of the fit. "
                + (euclidean.Length > 0 ? "The Euclidean fit has b = 1.5. " : "")
                + "Ticks along the bottom are the surveys' thresholds."
                + ranks.LimitsNote,
            panel
        );
    }

    private Curve Fitted(FluxSurvival model, double[][] thetas)
    {
        double[] Predicted(double[] theta) =>
            Array.ConvertAll(ranks.LogFluxes, model.At(theta, model.ListedBursts(theta)).Invoke);
        return ranks.Median(Array.ConvertAll(thetas, Predicted));
    }

    private double[][] Bootstrap(MaximumLikelihood maximum) =>
        sky.Model.Findings.Bootstrap(maximum, draws, fit.Study.Random(Purpose.Bootstrap))?.Thetas(draws)
        ?? [.. Enumerable.Repeat(maximum.Theta, draws)];

    private Interval[] Envelope(FluxSurvival model, double[][] thetas)
    {
        var curves = new double[thetas.Length][];
        for (int draw = 0; draw < thetas.Length; draw++)
        {
            double[] listed = model.ListedBursts(thetas[draw], fit.Study.Random(Purpose.Envelope, draw));
            curves[draw] = Array.ConvertAll(ranks.LogFluxes, model.At(thetas[draw], listed, logStep: 0.25).Invoke);
        }

        return ranks.Envelope(curves, fit.Level);
    }
}
