using FrbBayes.Inference.Fitting;
using FrbBayes.Population;
using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;

namespace FrbBayes.Reporting.Population;

/// <summary>The population's model at one estimate.</summary>
/// <param name="Model">The model and its data.</param>
/// <param name="Theta">The estimate.</param>
/// <param name="Posterior">What the estimate is the median of; null for the maximum likelihood.</param>
internal sealed record FittedPopulation(PopulationModel Model, double[] Theta, Posterior? Posterior)
{
    public const string DmUnit = "pc cm⁻³";

    public static Formula RedshiftLabel => "Redshift " + Formula.Symbol("z");

    public string Label => Posterior is null ? "maximum likelihood" : "posterior median";

    public Look Look => Posterior is null ? Style.Likelihood : Style.Posterior;

    public Universe Universe { get; } = PopulationTerms.UniverseAt(Theta);

    /// <summary>Null if the result has no estimate.</summary>
    public static FittedPopulation? Of(AnalysisResult result) =>
        result switch
        {
            FitResult { Model: PopulationModel model, Posterior.Source: { } source } => new(model, source.Centre(), source),
            FitResult { Model: PopulationModel model, Maximum.IsComplete: true } fit => new(model, fit.Maximum.Theta, null),
            CheckResult { Model: PopulationModel model } check => new(model, check.Source.Centre(), check.Source),
            _ => null,
        };

    /// <summary>The bursts that have a DM, by redshift and extragalactic DM. A redshift that is not in use is NaN.</summary>
    public Datum[] BurstsOf(IEnumerable<Survey> surveys) =>
        [
            .. from burst in Sighting.In(surveys)
            where burst.ExcessDm is not null
            select new Datum(burst.Shell?.Z ?? double.NaN, burst.ExcessDm!.Value - Universe.DmHalo)
            {
                Label = burst.Survey.Describe(burst.Index),
            },
        ];
}
