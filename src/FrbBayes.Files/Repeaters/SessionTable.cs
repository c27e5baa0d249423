using FrbBayes.Files.Data;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Repeaters.SourceSchemas;

namespace FrbBayes.Files.Repeaters;

/// <summary>A session as its row gave it, while its bursts are gathered.</summary>
internal sealed record SessionDraft(Row Row, Session Session)
{
    public List<SourceBurst> Bursts { get; } = [];
}

/// <summary>Brings fluxes and fluences to one unit, and says so if any had to be converted.</summary>
internal sealed record Brightness(FluxUnit Unit, double WidthMs, Reading Reading)
{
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
internal static class SessionTable
{
    // An end may be given to the minute beside a duration in seconds.
    private const double MostDisagreementSeconds = 61;

    /// <summary>Throws if any row is refused. Planned sessions need no start.</summary>
    public static List<SessionDraft> Read(Table table, Brightness brightness, bool arePlanned)
    {
        table.Require(Name);
        table.Require(Duration, End);
        if (!arePlanned || !table.Has(Duration))
            table.Require(Start);
        table.Reading.Problems.ThrowIfAny();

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

            double? start = arePlanned && !row.Has(End) ? 0 : Instants.Mjd(row, Start);
            var session = new Session(name ?? "", start ?? 0, SecondsOf(row, start) ?? 1)
            {
                Threshold = hasThresholds ? ThresholdOf(row, brightness) : null,
                Group = row.Text(SurveySchema.Group),
                Columns = row.Others(),
            };
            drafts.Add(new SessionDraft(row, session));
        }

        if (table.Layout.Rows.Count == 0)
            table.Reading.Problems.Add($"{table.Raw.Place}: it has a header and no sessions. Add a row for each.");
        table.Reading.Problems.ThrowIfAny();
        return drafts;
    }

    private static double? SecondsOf(Row row, double? start)
    {
        if (!row.Has(End))
            return row.Required(Duration, Allowed.Size, "Give the session's duration or its end");

        double? given = row.Number(Duration, Allowed.Size);
        double? span = (Instants.Mjd(row, End) - start) * Session.SecondsPerDay;
        if (span <= 0)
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
