using FrbBayes.Files.Data;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Repeaters;

/// <summary>The columns of a repeating source's two tables. Instants are text, since they may be ISO times.</summary>
internal static class SourceSchemas
{
    public static readonly Column Name = new("session", Dimension.Text, "sessionname sessionid name observation obsid scan");
    public static readonly Column Start = new("start_mjd", Dimension.Text, Instants("start")) { IsInstant = true };
    public static readonly Column End =
        new("end_mjd", Dimension.Text, Instants("end") + " " + Instants("stop")) { IsInstant = true };
    public static readonly Column Date =
        new("date", Dimension.Text, "obsdate dateobs observingdate observationdate startdate datestart")
        {
            IsInstant = true,
            IsAlsoKept = true,
        };
    public static readonly Column EndDate =
        new("end_date", Dimension.Text, "dateend stopdate datestop") { IsInstant = true, IsAlsoKept = true };
    public static readonly Column Telescope = new("telescope", Dimension.Text) { IsAlsoKept = true };
    public static readonly Column Duration = new(
        "duration_s",
        Dimension.Time,
        "time length exposure exposuretime tobs obstime observingtime integrationtime onsourcetime"
    )
    {
        PlainSynonyms = ["time"],
    };
    public static readonly Column Count = new(
        "n",
        Dimension.Number,
        "nbursts bursts numbursts numberofbursts ndetections detections"
    );

    public static readonly Column Arrival = new(
        "mjd",
        Dimension.Text,
        "toa toamjd mjdtoa time timemjd burstmjd arrivaltime arrivalmjd utc timeutc datetime jd toajd"
    )
    {
        IsInstant = true,
        LooseSynonyms = ["juliandate", "clock"],
    };
    public static readonly Column BurstSession = new("session", Dimension.Text, "sessionname sessionid observation obsid scan");

    // What --merge-s leaves, so that merged data can be written and read back.
    public static readonly Column MergedWithin = new("merged_within_s", Dimension.Time);
    public static readonly Column MergedSpan = new("merged_span_s", Dimension.Time);

    public static readonly Schema Sessions = new(
        "sessions",
        Name,
        Start,
        Duration,
        End,
        SurveySchema.FluenceThreshold,
        SurveySchema.Threshold,
        SurveySchema.Group,
        Count,
        MergedWithin,
        Date,
        EndDate,
        Telescope
    )
    {
        Essentials = [[Start], [Duration, End], [Count]],
    };

    public static readonly Schema Bursts = new(
        "bursts",
        Arrival,
        BurstSchema.Fluence,
        BurstSchema.Flux,
        BurstSchema.FluenceError,
        BurstSchema.FluxError,
        BurstSession,
        MergedSpan,
        BurstSchema.Name,
        Date,
        Telescope
    )
    {
        Essentials = [[Arrival]],
        Refinements = [BurstSchema.FluenceError, BurstSchema.FluxError],
    };

    private static string Instants(string edge) =>
        $"{edge} {edge}mjd mjd{edge} t{edge} {edge}time {edge}timemjd {edge}timeutc {edge}utc utc{edge} {edge}iso {edge}jd "
        + $"jd{edge}";
}
