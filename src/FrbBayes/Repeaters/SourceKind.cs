using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using FrbBayes.Repeaters.Likelihoods;

namespace FrbBayes.Repeaters;

/// <summary>The rate of one repeating source, for any sessions.</summary>
internal sealed class SourceKind : IModelKind
{
    public string Name => "the model of a repeating source";

    public IReadOnlyList<string> ParameterNames => SourceTerms.Names;

    public string RateName => SourceTerms.RateName;

    public bool Serves(Observations data, ModelChoice choice) => data is RepeatingSource;

    public IReadOnlyList<string> AlternativesFor(Observations data) => ["clustered", "overdispersed"];

    public IModel Make(Observations data, ModelChoice choice, AnalysisSettings settings) =>
        SourceModel.Of((RepeatingSource)data, choice, settings);
}
