using FrbBayes.Files.Data;
using FrbBayes.Files.Output;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Repeaters;

/// <summary>Writes a folder that reads back as the same repeating source.</summary>
internal static class SourceWriter
{
    public static void Write(OutputFolder folder, RepeatingSource source)
    {
        bool isFlux = source.Unit == FluxUnit.Jy;
        bool hasCounts = source.HasUnlistedBursts;
        List<(string, Func<Session, object?>)> columns =
        [
            (SourceSchemas.Name.Key, session => session.Name),
            (SourceSchemas.Start.Key, session => session.StartMjd),
            (SourceSchemas.Duration.Key, session => session.DurationSeconds),
            ((isFlux ? SurveySchema.Threshold : SurveySchema.FluenceThreshold).Key, session => session.Threshold),
            (SurveySchema.Group.Key, session => session.Group),
            (SourceSchemas.Count.Key, session => hasCounts ? session.BurstCount : null),
            (SourceSchemas.MergedWithin.Key, session => Seconds(session.DeadDays)),
        ];
        foreach (string key in source.Sessions.SelectMany(session => session.Columns.Keys).Distinct())
            columns.Add((key, session => DatasetWriter.Other(session.Columns.GetValueOrDefault(key))));
        folder.Write("sessions.csv", stream => TableWriter.Write(stream, source.Sessions, columns));

        BurstRow[] bursts =
        [
            .. source.Sessions.SelectMany(session => session.Bursts, (session, burst) => new BurstRow(session.Name, burst)),
        ];
        (string, Func<BurstRow, object?>)[] cells =
        [
            (SourceSchemas.Arrival.Key, row => row.Burst.Mjd),
            (SourceSchemas.BurstSession.Key, row => row.Session),
            ((isFlux ? BurstSchema.Flux : BurstSchema.Fluence).Key, row =>
                row.Burst is { IsLowerLimit: true, Flux: { } least } ? ">" + least.Exact() : row.Burst.Flux
            ),
            ((isFlux ? BurstSchema.FluxError : BurstSchema.FluenceError).Key, row =>
                row.Burst.RelativeFluxError > 0 ? row.Burst.RelativeFluxError * row.Burst.Flux : null
            ),
            (SourceSchemas.MergedSpan.Key, row => Seconds(row.Burst.SpanDays)),
            (BurstSchema.Name.Key, row => row.Burst.Name),
        ];
        folder.Write("bursts.csv", stream => TableWriter.Write(stream, bursts, cells));
    }

    private static double? Seconds(double days) => days > 0 ? days * Session.SecondsPerDay : null;

    private sealed record BurstRow(string Session, SourceBurst Burst);
}
