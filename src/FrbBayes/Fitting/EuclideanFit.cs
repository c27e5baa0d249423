using FrbBayes.FluxLaws;
using FrbBayes.Inference.Priors;
using FrbBayes.Model;

namespace FrbBayes.Fitting;

/// <summary>The same model fitted with every index at 1.5, for the figures to set beside the fit.</summary>
internal static class EuclideanFit
{
    /// <summary>Null if that is the fit itself, or if either does not exist.</summary>
    public static MaximumLikelihood? Of(Study study, MaximumLikelihood fit)
    {
        if (!fit.IsComplete || fit.Theta[FluxLaw.Index] == ModelParts.EuclideanIndex)
            return null;

        RateModel model = fit.Model;
        Prior PriorOf(Parameter p) =>
            p == model.Index || p.DefaultsToIndex ? Prior.Fixed(ModelParts.EuclideanIndex)
            : p.IsLogarithmic && p != model.Rate ? Prior.Fixed(study.Settings.Pivot)
            : model.Priors[p.Index];
        PriorSet priors = model.Reported.Aggregate(PriorSet.Empty, (set, p) => set.With(p.Name, PriorOf(p)));
        var euclidean = new MaximumLikelihood(study.ModelOf(priors), study.Data.Surveys);
        return euclidean.IsComplete ? euclidean : null;
    }
}
