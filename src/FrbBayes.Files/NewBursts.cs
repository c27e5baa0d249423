using FrbBayes.Files.Data;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files;

/// <summary>Gives newly found bursts their redshifts from a saved fit of the population, without fitting again.</summary>
public static class NewBursts
{
    /// <summary>The redshifts of bursts in any surveys, whether or not the fit had those.</summary>
    /// <param name="fit">It must have draws.</param>
    /// <param name="bursts">The surveys, with the new bursts alone.</param>
    /// <param name="level">The probability of the intervals; by default the fit's.</param>
    public static RedshiftResult Redshifts(this SavedFit fit, Dataset bursts, double? level = null) =>
        new(fit.Model, fit.Thetas, fit.Warnings, bursts, fit.Settings with { Level = level ?? fit.Settings.Level });

    /// <summary>Reads a table of bursts that the fit's own surveys found.</summary>
    public static Dataset ReadBursts(this SavedFit fit, string table)
    {
        IReadOnlyList<Survey> fitted = RedshiftResult.SurveysOf(fit.Model);

        // The surveys' counts are of the bursts that were fitted.
        var options = new ReadOptions { Bursts = table, Map = [(SurveySchema.Count.Key, ColumnMap.Ignore)] };
        Dataset read = DatasetReader.Read(fit.KeptSurveys, options);
        return new Dataset(
            [.. fitted.Zip(read.Surveys, (survey, own) => survey with { Bursts = own.Bursts, UnlistedBursts = 0 })],
            read.Provenance with { Notes = [.. read.Notes.Where(note => note.Code != Reading.MapCode)] }
        );
    }

    /// <summary>One burst that one of the fit's surveys found.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="survey">Its name; null if the fit has only one.</param>
    /// <param name="burst">Makes the burst, given that survey.</param>
    public static Dataset OneBurst(this SavedFit fit, string? survey, Func<Survey, Burst> burst)
    {
        IReadOnlyList<Survey> fitted = RedshiftResult.SurveysOf(fit.Model);
        string[] names = [.. fitted.Select(own => own.Name)];
        Survey found =
            fitted.FirstOrDefault(own => survey is null ? names.Length == 1 : Names.Comparer.Equals(own.Name, survey))
            ?? throw new InputException(
                (survey is null ? "A redshift depends on the survey." : $"The fit has no survey {survey.Quoted()}.")
                    + $" Give --survey with one of {Prose.List(names, 12)}, or a data folder that describes another."
            );
        return new Dataset([found with { Bursts = [burst(found)], UnlistedBursts = 0 }], FluxUnit.JyMs);
    }
}
