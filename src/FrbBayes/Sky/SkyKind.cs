using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.Likelihoods;

namespace FrbBayes.Sky;

/// <summary>The rate of fluxes over the sky, for any surveys.</summary>
internal sealed class SkyKind : IModelKind
{
    public string Name => "the model of the sky";

    public IReadOnlyList<string> ParameterNames => ModelParts.Names;

    public string RateName => ModelParts.RateName;

    public bool Serves(Observations data, ModelChoice choice) => data is Dataset;

    // Without a known time, priors on the rate and on its scatter have nothing to act on.
    public IReadOnlyList<string> AlternativesFor(Observations data) =>
        data.IsTimed
            ? ["jeffreys", "flat", "near-euclidean", "euclidean", "overdispersed"]
            : ["jeffreys", "near-euclidean", "euclidean"];

    public IModel Make(Observations data, ModelChoice choice, AnalysisSettings settings) =>
        SkyModel.Of((Dataset)data, choice, settings);
}
