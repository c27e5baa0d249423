using FrbBayes.Files.Data;
using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Repeaters.SourceSchemas;

namespace FrbBayes.Files.Repeaters;

/// <summary>Reads the rows of a source's bursts table into their sessions.</summary>
internal sealed class ArrivalTable(Table table, ReadOptions options)
{
    public Table Table => table;

    /// <summary>Null if the table has none, which is then refused.</summary>
    public TimeColumn? Times { get; } = table.Require(Arrival) ? new TimeColumn(table, Arrival, Date) : null;

    /// <summary>The rows that were given to a session.</summary>
    public List<RawRow> Counted { get; } = [];

    public void Read(SessionFinder finder, Brightness brightness)
    {
        // Of two measures, the one in the threshold's own terms is the one that was selected on.
        Column[] measures =
            brightness.Unit == FluxUnit.JyMs ? [BurstSchema.Fluence, BurstSchema.Flux] : [BurstSchema.Flux, BurstSchema.Fluence];
        HashSet<Column> unused = [];
        foreach (Row row in table.Rows.Where(row => !finder.IsLeftOut(row)))
        {
            if (Times!.Mjd(row) is not { } mjd || finder.Find(row, mjd) is not { } draft)
                continue;
            var burst = new SourceBurst(mjd)
            {
                Name = row.Text(BurstSchema.Name),
                SpanDays = row.Number(MergedSpan, Allowed.NotNegative) / Session.SecondsPerDay ?? 0,
            };
            if (draft.Session.Threshold is null)
                unused.UnionWith(measures.Where(row.Has));
            else
                burst = WithBrightness(burst, row, measures, brightness);
            draft.Bursts.Add(burst);
            Counted.Add(row.Raw);
        }

        NoteUnused(Array.FindAll(measures, unused.Contains));
        NoteDisputed(finder.Disputed);
    }

    private SourceBurst WithBrightness(SourceBurst burst, Row row, Column[] measures, Brightness brightness)
    {
        bool IsCode(Column column) =>
            ColumnText.Number(row.Cell(column)) is { } value && (value == 0 || CellText.IsSentinel(value));
        Column? column = Array.Find(measures, each => row.Has(each) && !(options.CountUnmeasured && IsCode(each)));
        if (column is null || row.Measure(column, row.Cell(column)) is not { } measured)
            return burst;
        Column errors = column == BurstSchema.Fluence ? BurstSchema.FluenceError : BurstSchema.FluxError;
        bool lacksError = options.CountUnmeasured && IsCode(errors);
        double? error = measured.Error ?? (lacksError ? null : row.Number(errors, Allowed.NotNegative));
        return burst with
        {
            Flux = brightness.Convert(measured.Value, column),
            IsLowerLimit = measured.IsLowerLimit,
            RelativeFluxError = BurstReader.From(measured with { Error = error }, row, column).RelativeFluxError,
        };
    }

    private void NoteUnused(Column[] measures)
    {
        if (measures.Length == 0)
            return;
        string headers = Prose.List(measures.Select(column => table.Layout.Known[column].Header.Quoted()));
        table.Reading.Note(
            "unused-fluences",
            $"{table.Raw.Place}: {headers} was not used, since the sessions have no thresholds. The rate is that of all the "
                + $"bursts listed, however faint. To fit b too, give the sessions a column {SurveySchema.FluenceThreshold.Key}."
        );
    }

    private void NoteDisputed(List<Row> rows)
    {
        if (rows.Count == 0)
            return;
        table.Reading.Note(
            "overlapping-sessions",
            $"{table.Raw.Place}: a session that was left out also holds {Prose.Count(rows.Count, "burst")} ({table.Raw.RowWord} "
                + $"{Prose.List(rows.Select(row => $"{row.Raw.Line}"))}). Each was counted for the session that was kept, which "
                + "raises the rate if only the other saw it. Say which did, in a column session or telescope."
        );
    }
}
