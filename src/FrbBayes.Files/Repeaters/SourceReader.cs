using FrbBayes.Files.Data;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Repeaters.SourceSchemas;

namespace FrbBayes.Files.Repeaters;

/// <summary>Joins a sessions table and a bursts table into a repeating source.</summary>
internal static class SourceReader
{
    /// <summary>Whether this names the bundled source, or a folder with sessions and no surveys.</summary>
    public static bool AreSessions(string data) =>
        DataSources.IsBundled(data, Sessions)
        || (
            Directory.Exists(data)
            && !TableFiles.In(data, SurveySchema.Schema.Name).HasTable
            && TableFiles.In(data, Sessions.Name).HasTable
        );

    /// <summary>Whether a file is called sessions.*, or has a table with start times and no beams.</summary>
    public static bool LooksLikeSessions(string data, ReadOptions options)
    {
        TableLayout? LayoutAs(Schema schema) =>
            new Problems().Attempt(() =>
                Table.Read(DataSources.Open(data), schema with { Map = options.NewMap() }, new Reading()).Layout
            );
        if (
            !File.Exists(data)
            || (
                LayoutAs(SurveySchema.Schema) is { } surveys
                && (surveys.Mentions(SurveySchema.Fwhm) || surveys.Mentions(SurveySchema.Beam))
            )
        )
        {
            return false;
        }

        return Path.GetFileName(data).StartsWith("sessions.", StringComparison.OrdinalIgnoreCase)
            || LayoutAs(Sessions)?.Mentions(Start) == true;
    }

    public static RepeatingSource Read(string data, ReadOptions options)
    {
        RefuseSkyOptions(options);
        var reading = new Reading();
        ColumnMap map = options.NewMap();
        DataSources sources = DataSources.Locate(data, Sessions, options.Bursts, Bursts with { Map = map }, reading);
        var table = Table.Read(sources.Rows, Sessions with { Map = map }, reading);
        bool isFlux = table.Rows.Any(row => row.Has(SurveySchema.Threshold));
        var brightness = new Brightness(isFlux ? FluxUnit.Jy : FluxUnit.JyMs, options.WidthMs, reading);
        List<SessionDraft> drafts = SessionTable.Read(table, brightness, arePlanned: false);

        List<Condition> conditions = [.. options.Where.Select(pair => new Condition(pair.Column, pair.Value))];
        if (sources.Bursts is { } file)
            ReadBursts(Table.Read(file, Bursts with { Map = map }, reading), drafts, conditions, brightness, options);
        if (conditions.Count == options.Where.Count)
            drafts.ForEach(CheckCount);
        if (options.Map.Count > 0)
        {
            reading.Problems.AddRange(map.Unused(Sessions, Bursts));
            reading.Note(Reading.MapCode, $"Columns were read as given: {map}.");
        }

        reading.Problems.ThrowIfAny();
        return Select(Finish(drafts, brightness), conditions, options);
    }

    public static RepeatingSource ReadPlanned(SourceFile file, FluxUnit unit, double widthMs)
    {
        var brightness = new Brightness(unit, widthMs, new Reading());
        var table = Table.Read(file, Sessions, brightness.Reading);
        if (table.Layout.Others.Keys.FirstOrDefault(key => key is "fwhm_arcmin" or "beams") is { } sky)
        {
            throw file.Refusal(
                $"{sky} is for surveys of the sky. A session on a repeating source has only a duration and a threshold."
            );
        }

        // The option --time-hr is a planned session's duration, which needs no remark.
        if (
            table.Layout.Known.Values.All(place =>
                place.Header is "time_hr" || Sessions.Columns.Any(own => own.Key == place.Header)
            )
        )
        {
            brightness.Reading.Notes.RemoveAll(note => note.Code == "interpreted-header");
        }

        return Finish(SessionTable.Read(table, brightness, arePlanned: true), brightness);
    }

    private static void RefuseSkyOptions(ReadOptions options)
    {
        var problems = new Problems();
        if (options.FluxError is not null)
            problems.Add("--flux-error is for surveys of the sky. Leave it out for a repeating source.");
        if (options.FirstOfEachName)
            problems.Add("--first-of-each-name is for catalogues of the sky. For several rows of one burst, use --merge-s.");
        if (!Ranges.IsPositive(options.WidthMs))
            problems.Add($"--width-ms is {options.WidthMs.Plain()}. Give a positive pulse width.");
        problems.ThrowIfAny();
    }

    // A condition on a column that only the bursts have chooses among them, and is taken off the list.
    private static void ReadBursts(
        Table table,
        List<SessionDraft> drafts,
        List<Condition> conditions,
        Brightness brightness,
        ReadOptions options
    )
    {
        if (!table.Require(Arrival))
            return;
        foreach (Condition condition in conditions.ToArray())
        {
            string key = ColumnText.Key(condition.Column);
            if (drafts.TrueForAll(draft => draft.Session.Cell(key) is null) && condition.PositionIn(table) is { } position)
            {
                condition.Select(table, position);
                conditions.Remove(condition);
            }
        }

        var timetable = new Timetable(drafts);
        foreach (Row row in table.Rows)
        {
            if (Instants.Mjd(row, Arrival) is not { } mjd || timetable.Find(row, mjd) is not { } draft)
                continue;
            var burst = new SourceBurst(mjd) { Name = row.Text(BurstSchema.Name) };
            draft.Bursts.Add(draft.Session.Threshold is null ? burst : WithBrightness(burst, row, brightness, options));
        }
    }

    private static SourceBurst WithBrightness(SourceBurst burst, Row row, Brightness brightness, ReadOptions options)
    {
        // Of two measures, the one in the threshold's own terms is the one that was selected on.
        Column[] columns =
            brightness.Unit == FluxUnit.JyMs ? [BurstSchema.Fluence, BurstSchema.Flux] : [BurstSchema.Flux, BurstSchema.Fluence];
        bool IsCode(Column column) =>
            ColumnText.Number(row.Cell(column)) is { } value && (value == 0 || CellText.IsSentinel(value));
        Column? column = Array.Find(columns, each => row.Has(each) && !(options.CountUnmeasured && IsCode(each)));
        if (column is null || row.Measure(column, row.Cell(column)) is not { } measured)
            return burst;
        if (measured.Error is not null)
        {
            row.Table.Reading.Note(
                "ignored-error",
                $"{row.Table.Raw.Place}: the ± errors are not part of a repeating source's model, and were left out."
            );
        }

        return burst with { Flux = brightness.Convert(measured.Value, column), IsLowerLimit = measured.IsLowerLimit };
    }

    private static void CheckCount(SessionDraft draft)
    {
        if (draft.Row.Number(Count, Allowed.Count) is { } count && count != draft.Bursts.Count)
        {
            var ignore = new Renaming(draft.Row.Table.Layout.Known[Count].Header, ColumnMap.Ignore);
            draft.Row.Refuse(
                Count,
                $"the bursts table has {draft.Bursts.Count} in this session. List the time of each burst, or add {ignore}"
            );
        }
    }

    private static RepeatingSource Finish(List<SessionDraft> drafts, Brightness brightness) =>
        new(
            [.. drafts.Select(draft => RepeatingSource.InOrderOfTime(draft.Session with { Bursts = draft.Bursts }))],
            new Provenance(brightness.Unit, brightness.Reading.Inputs, brightness.Reading.Notes)
            {
                Conversion = brightness.Reading.Conversion,
            }
        );

    // Components are merged first, so that a faint one does not count as a burst below threshold.
    private static RepeatingSource Select(RepeatingSource source, List<Condition> conditions, ReadOptions options)
    {
        foreach (string name in options.Exclude.Distinct(Names.Comparer))
            source = source.Exclude(name);
        foreach (Condition condition in conditions)
            source = source.Where(condition.Column, condition.Value);
        source = options.MergeSeconds is { } seconds ? source.Merge(seconds) : source;
        options.RefuseIfAsked(source.BelowThreshold(), "Correct it");
        return options.BelowThreshold == BelowThreshold.Drop ? source.DropBelowThreshold() : source;
    }
}
