using FrbBayes.FluxLaws;
using FrbBayes.Inference.Priors;
using FrbBayes.Model;

namespace FrbBayes.Fitting;

/// <summary>The same model fitted with every index at 1.5, for the figures to set beside the fit.</summary>
internal sealed record EuclideanFit(RateModel Model, MaximumLikelihood Maximum)
{
    public double[] Theta => Maximum.Theta;

    public static implicit operator MaximumLikelihood(EuclideanFit fit) => fit.Maximum;

    /// <summary>Null if that is the fit itself, or if either does not exist.</summary>
    public static EuclideanFit? Of(Study study, RateModel model, MaximumLikelihood fit)
    {
        if (!fit.IsComplete || fit.Theta[FluxLaw.Index] == ModelParts.EuclideanIndex)
            return null;

        Prior PriorOf(Parameter p) =>
            p == model.Index || p.DefaultsToIndex ? Prior.Fixed(ModelParts.EuclideanIndex)
            : p.IsLogarithmic && p != model.Rate ? Prior.Fixed(study.Settings.Pivot)
            : model.Priors[p.Index];
        PriorSet priors = model.Reported.Aggregate(PriorSet.Empty, (set, p) => set.With(p.Name, PriorOf(p)));
        RateModel held = study.ModelOf(priors);
        var euclidean = new MaximumLikelihood(held.ProblemOf(study.Data.Surveys));
        return euclidean.IsComplete ? new EuclideanFit(held, euclidean) : null;
    }
}
