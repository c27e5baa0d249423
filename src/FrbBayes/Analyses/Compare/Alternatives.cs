using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Compare;

/// <summary>Makes the models to compare. One that nobody asked for by name is left out if it cannot be fitted.</summary>
internal static class Alternatives
{
    public static IModel[] ModelsOf(Study study, IReadOnlyList<ModelChoice> choices)
    {
        IModel[] models = Fittable(study, choices);
        return choices.All(choice => choice.IsOptional) ? [.. models, .. Conjectures.Without(study, models)] : models;
    }

    private static IModel[] Fittable(Study study, IReadOnlyList<ModelChoice> choices)
    {
        string[] skipped = [.. choices.Skip(1).Where(choice => choice.IsOptional && !CanFit(study, choice)).Select(c => c.Name)];
        IModel[] models = study.ModelsOf([.. choices.Where((choice, i) => i == 0 || !skipped.Contains(choice.Name))]);
        if (skipped.Length > 0)
        {
            study.Warn(
                "skipped-alternatives",
                $"{Prose.List(skipped)} cannot be combined with the data and options given, and "
                    + $"{(skipped.Length == 1 ? "was" : "were")} left out. Name the alternatives to compare others."
            );
        }
        else if (models.All(model => model.Parameters.Unevenness.Count < 2))
        {
            return models;
        }

        return [.. models.Select(model => Repeats(model, models[0]) ? WithoutUnevenness(study, model) : model).OfType<IModel>()];
    }

    private static bool CanFit(Study study, ModelChoice choice) =>
        new Problems().Attempt(() => study.ModelOf(choice)) is { } model
        && (study.Settings.Sampler != PosteriorMethod.Exact || model.Parameters.Free.Count <= Posterior.MostExactParameters);

    private static bool Repeats(IModel model, IModel first) =>
        model != first
        && model.Parameters.Choice.IsOptional
        && model.Parameters.DescribePriors().SequenceEqual(first.Parameters.DescribePriors());

    // The options have switched on the term that this alternative was to add, so the question is whether it is needed.
    private static IModel? WithoutUnevenness(Study study, IModel model)
    {
        if (model.Parameters.Unevenness is not [{ NullValue: { } value } term])
            return null;
        ModelChoice switchedOff = model.Parameters.Choice.With(term.Name, Prior.Fixed(value));
        return study.ModelOf(switchedOff with { Name = $"{term.Name} = {value.Plain()}" });
    }
}
