using FrbBayes.Files.Output;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Writes a self-contained data folder that reads back as the same data set.</summary>
internal sealed class DatasetWriter(OutputFolder folder)
{
    private readonly Dictionary<object, string> files = [];

    public void Write(Dataset data)
    {
        bool isFlux = data.Unit == FluxUnit.Jy;
        bool isMultibeam = data.Surveys.Any(survey => survey.Beams != 1);
        foreach (Survey survey in data.Surveys)
            WriteFilesOf(survey);

        // A column that the table had under our own name may hold what could not be read.
        (string, Func<Survey, object?>) Kept(Column column, Func<Survey, double?> value) =>
            (column.Key, survey => value(survey) ?? Other(survey.Columns.GetValueOrDefault(column.Key)));
        (string Key, Func<Survey, object?>)[] dispersion =
        [
            Kept(DispersionReader.Sample, survey => survey.SampleMs),
            Kept(DispersionReader.Channel, survey => survey.ChannelMhz),
            Kept(DispersionReader.DmMilkyWay, survey => survey.DmMilkyWay),
            Kept(DispersionReader.MaxDm, survey => survey.MaxDm),
            Kept(DispersionReader.MaxRedshiftDm, survey => survey.MaxRedshiftDm),
        ];
        IEnumerable<(string, Func<Survey, object?>)> others = data
            .Surveys.SelectMany(survey => survey.Columns.Keys)
            .Distinct()
            .Except(dispersion.Select(column => column.Key))
            .Select(key => (key, (Func<Survey, object?>)(survey => Other(survey.Columns.GetValueOrDefault(key)))));
        (string, Func<Survey, object?>)[] standard =
        [
            (SurveySchema.Name.Key, survey => survey.Name),
            (SurveySchema.Kind.Key, survey => survey.Cell("kind")),
            (SurveySchema.Time.Key, survey => (object?)survey.TimeHours ?? "unknown"),
            (SurveySchema.Beams.Key, survey => isMultibeam ? survey.Beams : null),
            ((isFlux ? SurveySchema.Threshold : SurveySchema.FluenceThreshold).Key, survey => survey.Threshold),
            (SurveySchema.Beam.Key, survey => files.GetValueOrDefault(survey.Beam, survey.Beam.Label)),
            (SurveySchema.Fwhm.Key, survey => (survey.Beam as RadialBeam)?.FwhmArcmin),
            (SurveySchema.MaxRadius.Key, survey => (survey.Beam as RadialBeam)?.MaxRadiusArcmin),
            (SurveySchema.Area.Key, survey => (survey.Beam as TopHatBeam)?.AreaDeg2),
            (SurveySchema.Count.Key, survey => survey.BurstCount),
            (SurveySchema.Group.Key, survey => survey.Group),
            (SurveySchema.Efficiency.Key, survey => files.GetValueOrDefault(survey.Efficiency)),
            (SurveySchema.Frequency.Key, survey => survey.FrequencyMhz),
            (SurveySchema.LatitudeMin.Key, survey => survey.LatitudeDeg?.Low),
            (SurveySchema.LatitudeMax.Key, survey => survey.LatitudeDeg?.High),
        ];
        folder.Write("surveys.csv", stream => TableWriter.Write(stream, data.Surveys, [.. standard, .. dispersion, .. others]));

        (Survey Survey, Burst Burst)[] bursts =
        [
            .. data.Surveys.SelectMany(survey => survey.Bursts, (survey, burst) => (survey, burst)),
        ];
        folder.Write("bursts.csv", stream =>
            TableWriter.Write(
                stream,
                bursts,
                (BurstSchema.Survey.Key, row => row.Survey.Name),
                ((isFlux ? BurstSchema.Flux : BurstSchema.Fluence).Key, row =>
                    row.Burst.IsLowerLimit ? ">" + row.Burst.Flux.Exact() : row.Burst.Flux
                ),
                ((isFlux ? BurstSchema.FluxError : BurstSchema.FluenceError).Key, row =>
                    row.Burst.RelativeFluxError > 0 ? row.Burst.RelativeFluxError * row.Burst.Flux : null
                ),
                (BurstSchema.Name.Key, row => row.Burst.Name),
                (BurstSchema.Offset.Key, row => row.Burst.OffsetArcmin),
                (BurstSchema.Gain.Key, row => row.Burst.Gain),
                (BurstSchema.Latitude.Key, row => row.Burst.LatitudeDeg),
                (DispersionReader.Dm.Key, row => row.Burst.Unread is null ? row.Burst.Dm : "unreadable"),
                (DispersionReader.DmMilkyWay.Key, row => row.Burst.DmMilkyWay),
                (DispersionReader.Redshift.Key, row => row.Burst.Redshift)
            )
        );
    }

    /// <summary>A further column's cell, as a number if it is one.</summary>
    public static object? Other(string? cell) =>
        cell is [not ('t' or 'T' or 'f' or 'F' or 'y' or 'Y' or 'n' or 'N'), ..] && ColumnText.Number(cell) is { } number
            ? number
            : cell;

    // A layout or a map is written as the histogram that it was reduced to, which gives the same likelihood.
    private void WriteFilesOf(Survey survey)
    {
        if (survey.Beam is ProfileBeam profile)
            WriteOnce(profile, "beam", profile.RadiiArcmin.Zip(profile.Gains), BeamReader.Radius, BeamReader.Gain);
        else if (survey.Beam is HistogramBeam histogram)
            WriteOnce(histogram, "beam", histogram.Bins, BeamReader.Gain, BeamReader.Area);
        if (survey.Efficiency != Efficiency.Constant)
            WriteOnce(survey.Efficiency, "efficiency", survey.Efficiency.Rows, EfficiencyReader.Value, EfficiencyReader.Weight);
    }

    private void WriteOnce(
        object owner,
        string kind,
        IEnumerable<(double First, double Second)> rows,
        Column first,
        Column second
    )
    {
        if (files.TryAdd(owner, $"{kind}-{files.Count + 1}.csv"))
        {
            folder.Write(files[owner], stream =>
                TableWriter.Write(stream, rows.ToArray(), (first.Key, row => row.First), (second.Key, row => row.Second))
            );
        }
    }
}
