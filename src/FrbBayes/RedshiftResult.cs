using FrbBayes.Analyses.Common;
using FrbBayes.Modelling;
using FrbBayes.Population;
using FrbBayes.Population.Forecasts;

namespace FrbBayes;

/// <summary>The redshifts of new bursts, under a fit of the population that they had no part in.</summary>
public sealed class RedshiftResult : AnalysisResult
{
    /// <param name="fitted">The fit's model.</param>
    /// <param name="thetas">Gives up to so many of its draws.</param>
    /// <param name="doubts">What it warned of.</param>
    /// <param name="bursts">The new bursts, in the surveys that found them.</param>
    /// <param name="settings">Only the level and the threads matter.</param>
    internal RedshiftResult(
        IModel fitted,
        Func<int, double[][]> thetas,
        IEnumerable<Warning> doubts,
        Dataset bursts,
        AnalysisSettings settings
    )
        : base("redshift", new Study(bursts, new PopulationKind(), settings))
    {
        PopulationModel model = Require(fitted);
        Dataset settled = model.Settle(bursts.With([.. bursts.Surveys.Where(survey => survey.Bursts.Count > 0)]), new Problems());
        Priors = model.Parameters.DescribePriors();
        Redshifts = RedshiftEstimates.Of(settled.Surveys, thetas(RedshiftEstimates.DrawsFor(settled)), Level, settings.Threads);
        if (Redshifts.Count == 0)
            throw new InputException("No burst has a DM and lacks a redshift. Give each a dm, and leave its redshift empty.");

        Study.Warn(bursts.Provenance.DispersionNotes);
        Study.Warn(
            from doubt in doubts
            where doubt.Kind == WarningKind.Doubt
            select doubt with { Message = $"Of the fit: {doubt.Message}" }
        );
    }

    /// <summary>The fit's priors, as a prior file would state them.</summary>
    public IReadOnlyDictionary<string, string> Priors { get; }

    /// <summary>For each burst that has a DM and no redshift in use, in table order.</summary>
    public IReadOnlyList<BurstRedshift> Redshifts { get; }

    internal DerivedTable Table => RedshiftEstimates.Table(Redshifts, Level, "They allow for the uncertainty of the fit.");

    /// <summary>A fit's surveys as its model takes them, each with its Galactic DM settled.</summary>
    internal static IReadOnlyList<Survey> SurveysOf(IModel fitted) => Require(fitted).Data.Surveys;

    private static PopulationModel Require(IModel fitted) =>
        fitted as PopulationModel
        ?? throw new InputException("This fit knows nothing of redshifts. Fit surveys that have DMs with --prior population.");
}
