using FrbBayes.Files.Data;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files;

/// <summary>Which of CHIME/FRB's bursts to keep.</summary>
public sealed record ChimeSelection
{
    /// <summary>The lowest <c>bonsai_snr</c>.</summary>
    public double MinSnr { get; init; } = 12;

    /// <summary>The fluence that the lowest ratio stands for. It labels the axis and does not affect b.</summary>
    public double ThresholdJyMs { get; init; } = 5;

    /// <summary>Whether to keep bursts from repeating sources.</summary>
    public bool IncludeRepeaters { get; init; }

    /// <summary>Whether to keep bursts that have <c>excluded_flag</c> set.</summary>
    public bool IncludeExcluded { get; init; }
}

/// <summary>Turns the CHIME/FRB Collaboration's first or second catalogue into one survey of unknown time.</summary>
public static class ChimeImporter
{
    private const string SurveyName = "CHIME/FRB";

    // The search has 16,384 channels across 400 MHz (CHIME/FRB Collaboration 2018).
    private const double SampleMs = 0.983;
    private const double ChannelMhz = 0.0244;

    private static readonly Column Name = new("tns_name", Dimension.Text);
    private static readonly Column Repeater = new("repeater_name", Dimension.Text);
    private static readonly Column Snr = new("bonsai_snr", Dimension.Number);
    private static readonly Column SubBurst = new("sub_num", Dimension.Number);
    private static readonly Column Excluded = new("excluded_flag", Dimension.Number);
    private static readonly Column Sidelobe = new("sidelobe_flag", Dimension.Number);
    private static readonly Column Dm = new("dm_fitb", Dimension.Text);
    private static readonly Column ExcessDm = new("dm_exc_ne2001", Dimension.Text);

    private static readonly Column[] Required = [Name, Snr, SubBurst, Excluded, Repeater];
    private static readonly Schema Schema = new("CHIME/FRB catalogue", [.. Required, Sidelobe, Dm, ExcessDm]);

    /// <summary>Imports the catalogue's table.</summary>
    public static ImportResult Import(string catalogue, string folder, ChimeSelection? selection = null)
    {
        selection ??= new ChimeSelection();
        if (!Allowed.Size.Test(selection.MinSnr) || !Allowed.Size.Test(selection.ThresholdJyMs))
            throw new InputException("--min-snr and --threshold-jyms must be positive. Correct them.");

        var reading = new Reading();
        var table = Table.Read(SourceFile.Open(catalogue, Limits.TableBytes), Schema, reading);
        string[] missing = [.. Required.Where(column => !table.Layout.Mentions(column)).Select(column => column.Key)];
        if (missing.Length > 0)
        {
            throw new InputException(
                $"{table.Raw.HeaderPlace}: there is no column {Prose.List(missing)}. The columns found are "
                    + $"{Option.Listed(table.Layout.Names)}. Give one of CHIME/FRB's own catalogues, with all its columns."
            );
        }

        reading.Problems.ThrowIfAny();

        var result = new ImportResult(reading);
        List<Row> rows = [.. table.Rows];
        void Drop(string why, Predicate<Row> unwanted) =>
            result.DroppedLines.AddRange(
                rows.RemoveAll(unwanted) is > 0 and var count ? [$"{Prose.Count(count, "row")} {why}."] : []
            );
        Drop("for later components of a burst (sub_num above 0)", row => IsSet(row, SubBurst));
        Drop("seen in a sidelobe (sidelobe_flag), far outside the beam", row => IsSet(row, Sidelobe));
        Drop("from repeaters (keep them with --include-repeaters)", row =>
            !selection.IncludeRepeaters && HasValue(row, Repeater)
        );
        Drop("with excluded_flag (keep them with --include-excluded)", row => !selection.IncludeExcluded && IsSet(row, Excluded));
        Drop("without a bonsai_snr", row => !HasValue(row, Snr));
        Drop($"with bonsai_snr below {selection.MinSnr.Plain()}", row => row.Number(Snr, Allowed.NotNegative) < selection.MinSnr);
        reading.Problems.ThrowIfAny();
        if (rows.Count == 0)
        {
            throw new InputException(
                $"{catalogue}: no burst is left with bonsai_snr of at least {selection.MinSnr.Plain()}. Lower --min-snr."
            );
        }

        result.Data = new DataSummary(1, rows.Count);
        result.KeptLines.Add($"{SurveyName}: {Prose.Count(rows.Count, "burst")} in an unknown time.");
        result.AssumedLines.Add(
            $"A signal-to-noise ratio of {selection.MinSnr.Plain()} stands for a nominal {selection.ThresholdJyMs.Plain()} "
                + "Jy ms (change it with --threshold-jyms, or in surveys.csv)."
        );
        result.AssumedLines.Add("The beam is a nominal top hat. Under a power law neither it nor the threshold affects b.");
        result.AssumedLines.Add("A burst's dm is its dm_fitb, and its dm_mw is that less dm_exc_ne2001.");
        result.DroppedLines.Add(
            "CHIME/FRB's selection function in DM, width and scattering, and its real beam. A fit of the population to these DMs "
                + "is biased without them, and depends on the nominal threshold."
        );
        reading.Note(
            "uncalibrated",
            "Of the sky's model, these data constrain b alone, and without the collaboration's injection calibration: "
                + "selection against scattered and wide bursts is not corrected."
        );
        return result.Save(folder, output =>
        {
            output.Write("surveys.csv", stream =>
                TableWriter.Write<ChimeSelection>(
                    stream,
                    [selection],
                    (SurveySchema.Name.Key, _ => SurveyName),
                    (SurveySchema.Time.Key, _ => "unknown"),
                    (SurveySchema.FluenceThreshold.Key, row => row.ThresholdJyMs),
                    (SurveySchema.SnrThreshold.Key, row => row.MinSnr),
                    (SurveySchema.Beam.Key, _ => "tophat"),
                    (SurveySchema.Area.Key, _ => 200),
                    (SurveySchema.Frequency.Key, _ => 600),
                    (DispersionReader.Sample.Key, _ => SampleMs),
                    (DispersionReader.Channel.Key, _ => ChannelMhz)
                )
            );
            output.Write("bursts.csv", stream =>
                TableWriter.Write(
                    stream,
                    rows,
                    (BurstSchema.Survey.Key, _ => SurveyName),
                    (BurstSchema.Name.Key, row => row.Text(Name)),
                    (BurstSchema.Snr.Key, row => row.Number(Snr, Allowed.Any)),
                    (DispersionReader.Dm.Key, row => DmIn(row, Dm)),
                    (DispersionReader.DmMilkyWay.Key, row => DiscDmIn(row))
                )
            );
        });
    }

    // The first catalogue writes −9999 for no value, and the second leaves the cell empty.
    private static bool HasValue(Row row, Column column) =>
        row.Has(column) && ColumnText.Number(row.Cell(column).TrimStart('\'')) != -9999;

    private static double? DmIn(Row row, Column column) => HasValue(row, column) ? ColumnText.Number(row.Cell(column)) : null;

    // The catalogue gives the excess to one decimal.
    private static double? DiscDmIn(Row row) =>
        DmIn(row, Dm) - DmIn(row, ExcessDm) is > 0 and var disc ? Math.Round(disc, 1) : null;

    private static bool IsSet(Row row, Column column) =>
        HasValue(row, column) && (ColumnText.Number(row.Cell(column)) ?? row.Number(column, Allowed.Count)) > 0;
}
