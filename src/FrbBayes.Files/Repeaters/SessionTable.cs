using FrbBayes.Files.Data;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Repeaters.SourceSchemas;

namespace FrbBayes.Files.Repeaters;

/// <summary>A session as its row gave it, while its bursts are gathered.</summary>
internal sealed class SessionDraft(Row row, Session session)
{
    public Row Row => row;

    public Session Session => session;

    /// <summary>False if its start or its length could not be read.</summary>
    public bool IsTimed { get; init; }

    public List<SourceBurst> Bursts { get; } = [];

    /// <summary>How many more its n counts.</summary>
    public int Unlisted { get; set; }

    public Session Finished()
    {
        Session ordered = RepeatingSource.InOrderOfTime(session with { Bursts = Bursts, UnlistedBursts = Unlisted });
        return Components.Merged(ordered, session.DeadDays * Session.SecondsPerDay);
    }
}

/// <summary>Brings fluxes and fluences to one unit, and says so if any had to be converted.</summary>
internal sealed record Brightness(FluxUnit Unit, double WidthMs, Reading Reading)
{
    /// <summary>The unit is that of the thresholds.</summary>
    public static Brightness Of(Table sessions, double widthMs)
    {
        bool isFlux = sessions.Layout.Rows.Any(row => new Row(sessions, row).Has(SurveySchema.Threshold));
        return new Brightness(isFlux ? FluxUnit.Jy : FluxUnit.JyMs, widthMs, sessions.Reading);
    }

    public double Convert(double value, Column column)
    {
        bool isFluence = column.Dimension == Dimension.Fluence;
        if (isFluence == (Unit == FluxUnit.JyMs))
            return value;
        Reading.Conversion = new(WidthMs, UsedOwnWidths: false);
        Reading.Note(
            "mixed-units",
            $"Fluxes and fluences are mixed, and were converted with a pulse width of {WidthMs.Plain()} ms. Change it with "
                + "--width-ms."
        );
        return isFluence ? value / WidthMs : value * WidthMs;
    }
}

/// <summary>Reads the rows of a sessions table.</summary>
internal sealed class SessionTable
{
    // An end may be given to the minute beside a duration in seconds.
    private const double MostDisagreementSeconds = 61;

    private readonly Table table;
    private readonly bool arePlanned;
    private readonly TimeColumn? starts;
    private readonly TimeColumn? ends;

    /// <summary>Reports what is wrong with the table's columns. Planned sessions need no start.</summary>
    public SessionTable(Table table, bool arePlanned = false)
    {
        this.table = table;
        this.arePlanned = arePlanned;
        table.Require(Name);
        table.Require(Duration, End);
        bool needsStart = !arePlanned || table.Has(End);
        if (!arePlanned || !table.Has(Duration))
            table.Require(Start);
        starts = needsStart && table.Has(Start) ? new TimeColumn(table, Start, Date) : null;
        ends = table.Has(End) ? new TimeColumn(table, End, EndDate) : null;
    }

    public Table Table => table;

    public IEnumerable<TimeColumn> Times => new[] { starts, ends }.OfType<TimeColumn>();

    /// <summary>Reports what is wrong with its rows.</summary>
    public List<SessionDraft> Read(Brightness brightness)
    {
        bool hasThresholds = table.Rows.Any(row => row.Has(SurveySchema.Threshold) || row.Has(SurveySchema.FluenceThreshold));
        var lines = new Dictionary<string, int>(Names.Comparer);
        List<SessionDraft> drafts = [];
        foreach (Row unnamed in table.Rows)
        {
            string? name = unnamed.Name(Name);
            Row row = unnamed with { Subject = name };
            if (name is null)
                row.Refuse(Name, "every session needs a name. Fill it in, or remove the row");
            else if (Names.IsTotal(name) && table.Layout.Rows.Count > 1)
                row.Refuse(Name, "this looks like a row of totals, which would count the time twice. Remove it");
            else if (!lines.TryAdd(name, row.Raw.Line))
                row.Refuse(Name, $"{table.Raw.RowWord} {lines[name]} has the same name. Give each row its own");

            double? start = arePlanned && !row.Has(End) ? 0 : StartOf(row);
            double? seconds = SecondsOf(row, start);
            var session = new Session(name ?? "", start ?? 0, seconds ?? 1)
            {
                Threshold = hasThresholds ? ThresholdOf(row, brightness) : null,
                Group = row.Text(SurveySchema.Group),
                DeadDays = row.Number(MergedWithin, Allowed.NotNegative) / Session.SecondsPerDay ?? 0,
                Columns = row.Others(),
            };
            drafts.Add(new SessionDraft(row, session) { IsTimed = start is not null && seconds > 0 });
        }

        if (table.Layout.Rows.Count == 0)
            table.Reading.Problems.Add($"{table.Raw.Place}: it has a header and no sessions. Add a row for each.");
        return drafts;
    }

    private double? StartOf(Row row)
    {
        if (starts is null)
            row.Refuse(Start, "a session with an end needs its start. Fill it in");
        return starts?.Mjd(row);
    }

    private double? SecondsOf(Row row, double? start)
    {
        if (!row.Has(End))
            return row.Required(Duration, Allowed.Size, "Give the session's duration or its end");

        double? given = row.Number(Duration, Allowed.Size);
        double? span = (ends!.Mjd(row, after: start ?? 0) - start) * Session.SecondsPerDay;
        if (span <= SessionRules.SlackSeconds)
        {
            row.Refuse(End, "the session must end after it starts. Correct the end or the start");
        }
        else if (span - given is > MostDisagreementSeconds or < -MostDisagreementSeconds)
        {
            row.Refuse(
                Duration,
                $"its start and end are {span.Show()} s apart. Correct one, or give a session with a break as two rows"
            );
        }

        return given ?? span;
    }

    private static double? ThresholdOf(Row row, Brightness brightness)
    {
        bool isFluence = row.Has(SurveySchema.FluenceThreshold) || !row.Table.Has(SurveySchema.Threshold);
        if (isFluence && row.Has(SurveySchema.Threshold))
        {
            row.Refuse(
                SurveySchema.FluenceThreshold,
                "the session has a threshold in flux as well. Keep the one that it was searched to"
            );
        }

        Column column = isFluence ? SurveySchema.FluenceThreshold : SurveySchema.Threshold;
        double? threshold = row.Required(column, Allowed.Size, "Give a threshold for every session, or for none");
        return threshold is { } known ? brightness.Convert(known, column) : null;
    }
}
