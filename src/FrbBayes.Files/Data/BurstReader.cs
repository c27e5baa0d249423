using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Data.BurstSchema;

namespace FrbBayes.Files.Data;

/// <summary>Reads a bursts table into the surveys that its rows name.</summary>
internal static class BurstReader
{
    private static readonly Column[] FluxFirst = [Flux, CorrectedFlux, Fluence, CorrectedFluence, Snr];
    private static readonly Column[] FluenceFirst = [Fluence, CorrectedFluence, Flux, CorrectedFlux, Snr];
    private static readonly Allowed PositiveGain = Allowed.Gain with { Test = gain => gain > 0 && Allowed.Gain.Test(gain) };

    /// <summary>
    /// With no <paramref name="surveys"/>, because their table was refused, it still reports this one's own problems.
    /// </summary>
    public static void Read(SourceFile file, OrderedDictionary<string, SurveyDraft>? surveys, Reading reading)
    {
        int before = reading.Problems.Count;
        var table = Table.Read(file, BurstSchema.Schema, reading);
        _ = (surveys?.Count == 1 || table.Require(BurstSchema.Survey), table.Require(FluxFirst));
        if (reading.Problems.Count > before)
            return;

        var unknown = new HashSet<string>();
        foreach (Row row in table.Rows)
        {
            SurveyDraft? survey =
                surveys is null ? null
                : table.Has(BurstSchema.Survey) ? Find(row, surveys, unknown)
                : surveys.GetAt(0).Value;
            if (survey?.HasFluxesInCell == true)
            {
                row.Refuse(
                    BurstSchema.Survey,
                    "the surveys table lists this survey's fluxes as well, so they would count twice. Keep them in one place"
                );
            }
            else if (Read(row, survey) is { } burst)
            {
                survey?.Bursts.Add(burst);
            }
        }
    }

    public static Burst From(Measurement flux, Row row, Column column)
    {
        if (flux.Error / flux.Value > SurveyRules.LargestFluxError)
        {
            row.Refuse(
                column,
                $"its error is more than {SurveyRules.LargestFluxError.Plain()} times the value. Check the error's unit"
            );
        }

        return new Burst(flux.Value) { IsLowerLimit = flux.IsLowerLimit, RelativeFluxError = flux.Error / flux.Value ?? 0 };
    }

    private static SurveyDraft? Find(Row row, OrderedDictionary<string, SurveyDraft> surveys, HashSet<string> unknown)
    {
        string? name = row.Name(BurstSchema.Survey);
        if (name is not null && surveys.TryGetValue(name, out SurveyDraft? survey))
            return survey;

        // A search through every name is worth it only for the problems that will be shown.
        if (name is null)
        {
            row.Refuse(BurstSchema.Survey, "every burst needs the name of its survey. Fill it in");
        }
        else if (unknown.Add(name))
        {
            row.Refuse(
                BurstSchema.Survey,
                $"the surveys table has no such survey.{(unknown.Count <= 20 ? Spelling.Suggest(name, surveys.Keys) : "")} "
                    + "Correct the name, or add the survey"
            );
        }

        return null;
    }

    private static BurstDraft? Read(Row row, SurveyDraft? survey)
    {
        // Of several measures, the one in the threshold's own terms is the one that was selected on.
        Column? column = Array.Find(survey?.IsFluence == true ? FluenceFirst : FluxFirst, row.Has);
        if (column is null)
        {
            row.Refuse(
                FluxFirst.First(row.Table.Has),
                "a value is needed here. For a burst without one, remove the row and count it in the survey's n"
            );
            return null;
        }

        (double? offset, double? gain) = (row.Number(Offset, Allowed.NotNegative), row.Number(Gain, PositiveGain));
        (double? latitude, double? width) = (row.Number(Latitude, Allowed.Latitude), row.Number(Width, Allowed.Size));
        bool isFluence = column == Snr ? survey?.IsFluence == true : column.Dimension == Dimension.Fluence;
        double? error = row.Number(isFluence ? FluenceError : FluxError, Allowed.NotNegative);
        if (row.Measure(column, row.Cell(column)) is not { } measured || survey?.Survey is not { } owner)
            return null;

        if (column == Snr && survey.SnrThreshold is null)
        {
            survey.Row.Refuse(
                SurveySchema.SnrThreshold,
                "its bursts give a signal-to-noise ratio, which needs the ratio at its threshold. Add that column"
            );
            return null;
        }

        double scale = column == Snr ? owner.Threshold / survey.SnrThreshold!.Value : 1;
        Burst burst = From(
            measured with
            {
                Value = scale * measured.Value,
                Error = scale * measured.Error ?? error,
            },
            row,
            column
        ) with
        {
            Name = row.Text(Name),
            OffsetArcmin = offset,
            Gain = gain,
            LatitudeDeg = latitude,
        };
        if (burst.PositionProblemIn(owner.Beam) is { } problem)
        {
            row.Refuse(Offset, problem);
            return null;
        }

        if (column == CorrectedFlux || column == CorrectedFluence)
        {
            if (burst.LogGainIn(owner.Beam) is not { } logGain)
            {
                row.Refuse(
                    column,
                    $"a beam-corrected value needs the burst's {Offset.Key} or gain. Give one, or give the value as recorded"
                );
                return null;
            }

            burst = burst with { Flux = burst.Flux * Math.Exp(logGain) };
        }

        if (!SurveyRules.IsPositive(burst.Flux / owner.Threshold))
            row.Refuse(column, "the value is out of all proportion to the survey's threshold. Check its unit and its offset");
        return new BurstDraft(burst, isFluence, column == Snr ? null : width);
    }
}
