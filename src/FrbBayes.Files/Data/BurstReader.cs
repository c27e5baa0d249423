using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Data.BurstSchema;

namespace FrbBayes.Files.Data;

/// <summary>Reads a bursts table into the surveys that its rows name.</summary>
internal sealed class BurstReader(ReadOptions options, Selection selection, Reading reading)
{
    private static readonly Column[] FluxFirst = [Flux, CorrectedFlux, Fluence, CorrectedFluence, Snr];
    private static readonly Column[] FluenceFirst = [Fluence, CorrectedFluence, Flux, CorrectedFlux, Snr];
    private readonly HashSet<string> unknown = [];

    /// <summary>
    /// With no <paramref name="surveys"/>, because their table was refused, it still reports this one's own problems.
    /// </summary>
    public void Read(SourceFile file, Schema schema, OrderedDictionary<string, SurveyDraft>? surveys)
    {
        int before = reading.Problems.Count;
        Table table = BurstTable.Read(file, schema, surveys?.Keys, reading);
        if (surveys is { Count: > 1 })
            table.Require(BurstSchema.Survey);
        table.Require(FluxFirst);
        if (reading.Problems.Count > before)
            return;
        if (surveys is not null)
            selection.SelectBursts(table, [.. surveys.Values.Select(draft => draft.Survey).OfType<Survey>()]);

        Allowed gains = GainsIn(table);
        var dispersion = new DispersionReader(table, DispersionReader.OfBursts with { Map = schema.Map });
        var repeats = new RepeatedBursts(table);
        var checks = new CatalogueChecks(table, repeats.NamePosition);
        foreach (Row row in table.Rows)
        {
            if (row.Name(BurstSchema.Survey) is { } name && surveys?.ContainsKey(name) != true && selection.LeavesOut(name))
                continue;
            SurveyDraft? survey =
                surveys is not { Count: > 0 } ? null
                : table.Has(BurstSchema.Survey) ? Find(row, surveys)
                : surveys.GetAt(0).Value;
            if (survey?.HasFluxesInCell == true)
            {
                row.Refuse(
                    BurstSchema.Survey,
                    "the surveys table lists this survey's fluxes as well, so they would count twice. Keep them in one place"
                );
                continue;
            }

            if (checks.RefusesSummary(row))
                continue;
            if (survey is not null && repeats.IsRepeat(row, survey) && options.FirstOfEachName)
                continue;
            if (survey is not null)
                checks.SeeInstrument(row, survey);
            if (Read(row, survey, gains) is { } draft)
                survey!.Bursts.Add(draft with { Burst = dispersion.Complete(draft.Burst, row, survey.Survey!) });
        }

        repeats.Report(options.FirstOfEachName);
        checks.Report();
    }

    /// <summary>Whether a table has the bursts of a survey that lists its own fluxes, or all the surveys do.</summary>
    public static bool Repeats(SourceFile file, Schema schema, OrderedDictionary<string, SurveyDraft> surveys)
    {
        if (!surveys.Values.Any(survey => survey.HasFluxesInCell))
            return false;
        if (surveys.Values.All(survey => survey.HasFluxesInCell))
            return true;
        return Table
            .Read(file, schema, new Reading())
            .Rows.Any(row => surveys.GetValueOrDefault(row.Name(BurstSchema.Survey) ?? "")?.HasFluxesInCell == true);
    }

    public static Burst From(Measurement flux, Row row, Column column)
    {
        if (flux.Error / flux.Value > Ranges.LargestFluxError)
        {
            row.Refuse(
                column,
                $"its error is more than {Ranges.LargestFluxError.Plain()} times the value. Check the error's unit"
            );
        }

        return new Burst(flux.Value) { IsLowerLimit = flux.IsLowerLimit, RelativeFluxError = flux.Error / flux.Value ?? 0 };
    }

    private static Allowed GainsIn(Table table)
    {
        var ignore = new Renaming(table.Layout.Known.GetValueOrDefault(Gain)?.Header ?? Gain.Key, ColumnMap.Ignore);
        return new Allowed(
            gain => gain > 0 && Allowed.Gain.Test(gain),
            $"{Allowed.Gain.Description} (to leave out a telescope's gain in K/Jy, add {ignore})"
        );
    }

    private SurveyDraft? Find(Row row, OrderedDictionary<string, SurveyDraft> surveys)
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
            // Choosing one of several surveys would drop the others too.
            string guess = unknown.Count <= 20 ? Spelling.Suggest(name, surveys.Keys) : "";
            var only = new Condition(BurstSchema.Survey.Key, surveys.GetAt(0).Key);
            string option = surveys.Count == 1 && guess.Length == 0 ? $". To leave out other surveys' bursts, add {only}" : "";
            string cure = $"Correct the name, or add the survey{option}";
            row.Refuse(BurstSchema.Survey, $"the surveys table has no such survey.{guess} {cure}");
        }

        return null;
    }

    // Catalogues write 0 or a code such as −9999 for a flux that was not measured.
    private bool IsMeasured(Row row, Column column, SurveyDraft? survey)
    {
        if (!options.CountUnmeasured || !row.Has(column))
            return row.Has(column);
        bool isCode = ColumnText.Number(row.Cell(column)) is { } value && (value == 0 || CellText.IsSentinel(value));
        return !isCode
            && (column != Snr || survey?.SnrThreshold is not null || FluxFirst[..^1].All(other => !row.Table.Has(other)));
    }

    // They write the same for a width or an error.
    private double? Optional(Row row, Column column, Allowed allowed)
    {
        double? number = row.Has(column) ? ColumnText.Number(row.Cell(column)) : null;
        bool isCode = number is { } value && !allowed.Test(value) && (value == 0 || CellText.IsSentinel(value));
        if (!isCode)
            return row.Number(column, allowed);
        if (!options.CountUnmeasured)
            row.Refuse(column, $"the value must be {allowed.Description}. If this is a code for none, add --count-unmeasured");
        return null;
    }

    private BurstDraft? Read(Row row, SurveyDraft? survey, Allowed gains)
    {
        // Of several measures, the one in the threshold's own terms is the one that was selected on.
        Column? column = Array.Find(survey?.IsFluence == true ? FluenceFirst : FluxFirst, each => IsMeasured(row, each, survey));
        if (column is null && options.CountUnmeasured)
        {
            survey?.Unmeasured += 1;
            return null;
        }

        if (column is null)
        {
            row.Refuse(
                FluxFirst.First(row.Table.Has),
                "a value is needed here. For a burst without one, remove the row and count it in the survey's n, or add "
                    + "--count-unmeasured"
            );
            return null;
        }

        if (row.Cell(column) is "0" or "0.0")
        {
            row.Refuse(
                column,
                "the value must be positive. Correct it or, if 0 means that it was not measured, add --count-unmeasured"
            );
            return null;
        }

        double? offset = row.Number(Offset, Allowed.NotNegative);
        double? gain = row.Number(Gain, gains);
        double? latitude = row.Number(Latitude, Allowed.Latitude);
        double? width = Optional(row, Width, Allowed.Size);
        bool isFluence = column == Snr ? survey?.IsFluence == true : column.Dimension == Dimension.Fluence;
        double? error = Optional(row, isFluence ? FluenceError : FluxError, Allowed.NotNegative);
        if (row.Measure(column, row.Cell(column)) is not { } measured || survey?.Survey is not { } owner)
            return null;

        if (column == Snr && survey.SnrThreshold is null)
        {
            bool hasFluxes = FluxFirst[..^1].Any(row.Table.Has);
            survey.Row.Refuse(
                SurveySchema.SnrThreshold,
                "its bursts give a signal-to-noise ratio, which needs the ratio at its threshold. Add that column"
                    + (hasFluxes ? ", or count those that have no flux with --count-unmeasured" : "")
            );
            return null;
        }

        double scale = column == Snr ? owner.Threshold / survey.SnrThreshold!.Value : 1;
        var scaled = new Measurement(scale * measured.Value, scale * measured.Error ?? error, measured.IsLowerLimit);
        Burst burst = From(scaled, row, column) with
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

        if (!Ranges.IsPositive(burst.Flux / owner.Threshold))
            row.Refuse(column, "the value is out of all proportion to the survey's threshold. Check its unit and its offset");
        return new BurstDraft(burst, isFluence, column == Snr ? null : width);
    }
}
