using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Likelihoods;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Reporting.Sky;

/// <summary>A maximum-likelihood fit, and the model that it is of.</summary>
internal sealed record Estimated(SkyModel Model, MaximumLikelihood Maximum);

/// <summary>Surveys whose counts make one point, at a flux.</summary>
internal sealed record Pool(Survey[] Surveys, double Flux)
{
    public string Name => Prose.List(Surveys.Select(survey => survey.Name), most: 12);

    public int Bursts => Surveys.Sum(survey => survey.BurstCount);
}

/// <summary>A fit of the sky's model, with what its figures set beside it.</summary>
internal sealed class SkyFit
{
    private const int DrawsForCentre = 400;
    private readonly Lazy<Estimated?> euclidean;
    private readonly Lazy<RateCurves> curves;

    public SkyFit(FitResult result, SkyModel model)
    {
        Result = result;
        Model = model;
        Timed = [.. model.Data.Surveys.Where(survey => survey.IsTimed)];
        euclidean = new(FitEuclidean);
        curves = new(() => new RateCurves(this));
    }

    public FitResult Result { get; }

    public SkyModel Model { get; }

    /// <summary>The same model with every index at 1.5; null if that is the fit itself, or if either does not exist.</summary>
    public Estimated? Euclidean => euclidean.Value;

    public Survey[] Timed { get; }

    public RateCurves Curves => curves.Value;

    /// <summary>It does without a maximum, unless nothing was detected: its median is then the prior's doing.</summary>
    public bool PosteriorStandsIn => !Result.Maximum.IsComplete && Result.Posterior is not null && Model.Data.TimedBursts > 0;

    /// <summary>Whether there is a best curve to draw.</summary>
    public bool HasCentre => Result.Maximum.IsComplete || PosteriorStandsIn;

    public Look CentreLook => PosteriorStandsIn ? Style.Posterior : Style.Likelihood;

    /// <summary>What turns a count into a rate, for a caption.</summary>
    public string Slope => HasCentre ? "the fitted slope" : $"a slope of b = {Centre()[0][FluxLaw.Index].Show()}";

    /// <summary>The bursts that the best curve expects in each pool.</summary>
    public double[] ExpectedBursts(Pool[] pools) => Medians(pools, (_, _, expected) => expected);

    /// <summary>
    /// The rate above each pool's flux for every burst that it counts: Λ(s) / μ. The fitted rate cancels from this, and the
    /// beams, efficiencies and the shape of the flux law remain.
    /// </summary>
    public double[] RatePerBurst(Pool[] pools) =>
        Medians(pools, (pool, theta, expected) => Math.Exp(Model.LogRateAbove(theta, pool.Flux)) / expected);

    private double[] Medians(Pool[] pools, Func<Pool, double[], double, double> quantity)
    {
        var counts = new ExpectedCounts(Model.Rates, Array.ConvertAll(pools, pool => pool.Surveys));
        double[][] thetas = Centre();
        double[][] expected = Array.ConvertAll(thetas, counts.At);
        var medians = new double[pools.Length];
        var values = new double[thetas.Length];
        for (int i = 0; i < pools.Length; i++)
        {
            for (int draw = 0; draw < thetas.Length; draw++)
                values[draw] = quantity(pools[i], thetas[draw], expected[draw][i]);
            medians[i] = ArrayStatistics.MedianInplace(values);
        }

        return medians;
    }

    private double[][] Centre()
    {
        if (PosteriorStandsIn)
            return Result.Posterior!.Source.Thetas(DrawsForCentre);
        if (Result.UpperLimit?.AssumedB is not { } b)
            return [Result.Maximum.Theta];

        // Nothing was detected. As for the upper limit that is quoted, the slope is assumed and other terms are off.
        double[] theta = Model.Rates.Start(Timed);
        var values = new Dictionary<string, double> { [FluxIndex.Name] = b };
        foreach (Parameter parameter in Model.Parameters.Free)
        {
            if (Model.Parameters.ValueWhenAbsent(parameter, values) is { } absent)
                theta[parameter.Index] = parameter.Working(absent);
        }

        theta[FluxLaw.Index] = b;
        return [theta];
    }

    private Estimated? FitEuclidean()
    {
        if (!Result.Maximum.IsComplete || Result.Maximum.Theta[FluxLaw.Index] == FluxIndex.Euclidean)
            return null;

        ModelChoice choice = Model.Parameters.Choice.With(FluxIndex.Name, Prior.Fixed(FluxIndex.Euclidean));
        if (Model.Rates.Parts.FluxLaw is BrokenPowerLaw)
        {
            choice = choice.With(BrokenFluxShape.BrightName, Prior.Fixed(FluxIndex.Euclidean));
            choice = choice.With(BrokenFluxShape.BreakName, Prior.Fixed(Result.Pivot));
        }

        SkyModel held = SkyModel.Of(Model.Data, choice, Result.Study.Settings);
        var maximum = new MaximumLikelihood(held.Problem);
        return maximum.IsComplete ? new Estimated(held, maximum) : null;
    }
}
