using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using FrbBayes.Population.Likelihoods;

namespace FrbBayes.Population;

/// <summary>Bursts in an expanding universe, for surveys whose priors name any of its parameters.</summary>
internal sealed class PopulationKind : IModelKind
{
    public string Name => "the model of the population";

    public IReadOnlyList<string> ParameterNames => PopulationTerms.Names;

    public string RateName => PopulationTerms.RateName;

    // A user's own term may have taken one of those names before this model had it.
    public bool Serves(Observations data, ModelChoice choice) =>
        data is Dataset
        && choice.Insisted
            .Except(choice.Terms.SelectMany(term => term.Parameters, (_, parameter) => parameter.Name))
            .Intersect(PopulationTerms.OwnNames)
            .Any();

    public IReadOnlyList<string> AlternativesFor(Observations data) => data.IsTimed ? ["hubble", "overdispersed"] : ["hubble"];

    public IModel Make(Observations data, ModelChoice choice, AnalysisSettings settings) =>
        PopulationModel.Of((Dataset)data, choice, settings);
}
