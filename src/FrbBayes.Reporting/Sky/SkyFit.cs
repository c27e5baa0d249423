using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky;
using FrbBayes.Sky.FluxLaws;

namespace FrbBayes.Reporting.Sky;

/// <summary>A maximum-likelihood fit, and the model that it is of.</summary>
internal sealed record Estimated(SkyModel Model, MaximumLikelihood Maximum);

/// <summary>A fit of the sky's model, with what its figures set beside it.</summary>
internal sealed class SkyFit
{
    private readonly Lazy<Estimated?> euclidean;

    public SkyFit(FitResult result, SkyModel model)
    {
        Result = result;
        Model = model;
        euclidean = new(FitEuclidean);
    }

    public FitResult Result { get; }

    public SkyModel Model { get; }

    /// <summary>The same model with every index at 1.5; null if that is the fit itself, or if either does not exist.</summary>
    public Estimated? Euclidean => euclidean.Value;

    private Estimated? FitEuclidean()
    {
        if (!Result.Maximum.IsComplete || Result.Maximum.Theta[FluxLaw.Index] == FluxIndex.Euclidean)
            return null;

        ModelChoice choice = Model.Parameters.Choice.With(FluxIndex.Name, Prior.Fixed(FluxIndex.Euclidean));
        if (Model.Rates.Parts.FluxLaw is BrokenPowerLaw)
        {
            choice = choice.With(BrokenPowerLaw.BrightName, Prior.Fixed(FluxIndex.Euclidean));
            choice = choice.With(BrokenPowerLaw.BreakName, Prior.Fixed(Result.Pivot));
        }

        SkyModel held = SkyModel.Of(Model.Data, choice, Result.Study.Settings);
        var maximum = new MaximumLikelihood(held.Problem);
        return maximum.IsComplete ? new Estimated(held, maximum) : null;
    }
}
