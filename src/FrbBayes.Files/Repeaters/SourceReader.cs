using FrbBayes.Files.Data;
using FrbBayes.Files.Formats;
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
        TableLayout? LayoutAs(Schema schema, Func<SourceFile, Schema, Reading, Table> read) =>
            new Problems().Attempt(() =>
                read(DataSources.Open(data), schema with { Map = options.NewMap() }, new Reading()).Layout
            );
        if (
            !File.Exists(data)
            || (
                LayoutAs(SurveySchema.Schema, Table.Read) is { } surveys
                && (surveys.Mentions(SurveySchema.Fwhm) || surveys.Mentions(SurveySchema.Beam))
            )
        )
        {
            return false;
        }

        return Path.GetFileName(data).StartsWith("sessions.", StringComparison.OrdinalIgnoreCase)
            || LayoutAs(Sessions, LogTable.Read)?.Mentions(Start) == true;
    }

    public static RepeatingSource Read(string data, ReadOptions options)
    {
        CheckOptions(options);
        var reading = new Reading();
        ColumnMap map = options.NewMap();
        DataSources sources = DataSources.Locate(data, Sessions, options.Bursts, Bursts with { Map = map }, reading);

        // The columns of both tables.
        Table sessions = LogTable.Read(sources.Rows, Sessions with { Map = map }, reading);
        var sessionTable = new SessionTable(sessions);
        Table? bursts = sources.Bursts is { } file
            ? reading.Problems.Attempt(() => LogTable.Read(file, Bursts with { Map = map }, reading))
            : null;
        ArrivalTable? arrivalTable = bursts is null ? null : new ArrivalTable(bursts, options);
        reading.Problems.AddRange(map.Unused(Sessions, Bursts));
        reading.Problems.ThrowIfAny();

        // The sessions that are wanted.
        var brightness = Brightness.Of(sessions, options.WidthMs);
        SharedLabel[] telescopes = bursts is null ? [] : Labels.Telescopes(sessions, bursts);
        SharedLabel[] sourceNames = bursts is null ? [] : Labels.Sources(sessions, bursts);
        var selection = SourceSelection.Apply(sessions, bursts, [.. telescopes, .. sourceNames], options);
        List<SessionDraft> drafts = sessionTable.Read(brightness);
        reading.Problems.ThrowIfAny();

        // Their bursts.
        var finder = new SessionFinder(drafts, selection.Removed, telescopes, options.SlackSeconds ?? 0);
        arrivalTable?.Read(finder, brightness);
        NoteDoubts(sessionTable, arrivalTable, finder, reading);
        if (reading.Problems.Count == 0 && !selection.ChoseAmongBursts)
            drafts.ForEach(ApplyCount);
        if (options.Map.Count > 0)
            reading.Note(Reading.MapCode, $"Columns were read as given: {map}.");
        reading.Problems.ThrowIfAny();

        RepeatingSource source = Refine(Finish(drafts, brightness).Stretched(), options);
        return TimeChecks.Precision(sessionTable.Times, arrivalTable?.Times, source.Sessions) is { } coarse
            ? source.Noting(coarse)
            : source;
    }

    public static RepeatingSource ReadPlanned(SourceFile file, FluxUnit unit, double widthMs)
    {
        var brightness = new Brightness(unit, widthMs, new Reading());
        Table table = LogTable.Read(file, Sessions, brightness.Reading);
        if (table.Layout.Others.Keys.FirstOrDefault(key => key is "fwhm_arcmin" or "beams") is { } sky)
        {
            throw file.Refusal(
                $"{sky} is for surveys of the sky. A session on a repeating source has only a duration and a threshold."
            );
        }

        var sessionTable = new SessionTable(table, arePlanned: true);
        brightness.Reading.Problems.ThrowIfAny();
        List<SessionDraft> drafts = sessionTable.Read(brightness);
        brightness.Reading.Problems.ThrowIfAny();
        RepeatingSource planned = Finish(drafts, brightness);
        return table.Layout.Mentions(Start) ? WithStarts(planned, table.Muted()) : planned;
    }

    // Only a cycle needs the starts, so one that cannot be read, such as "to be decided", is kept to be refused there.
    private static RepeatingSource WithStarts(RepeatingSource planned, Table muted)
    {
        TimeColumn? starts = muted.Require(Start) ? new TimeColumn(muted, Start, Date) : null;
        Session Started(Session session, Row row) => session with { StartMjd = (row.Has(Start) ? starts?.Mjd(row) : null) ?? 0 };
        Session[] sessions = [.. planned.Sessions.Zip(muted.Rows, Started)];
        return new RepeatingSource(sessions, planned.Provenance) { StartProblems = muted.Reading.Problems };
    }

    private static void CheckOptions(ReadOptions options)
    {
        var problems = new Problems();
        if (options.FirstOfEachName)
            problems.Add("--first-of-each-name is for catalogues of the sky. For several rows of one burst, use --merge-s.");
        if (options.SlackSeconds is { } slack && !(slack >= 0 && double.IsFinite(slack)))
            problems.Add($"--slack-s is {slack.Plain()}. Give a time in seconds, such as 60.");
        if (!Ranges.IsPositive(options.WidthMs))
            problems.Add($"--width-ms is {options.WidthMs.Plain()}. Give a positive pulse width.");
        problems.ThrowIfAny();
    }

    // What puts the join in doubt may also be why bursts miss their sessions, and then belongs in that refusal.
    private static void NoteDoubts(SessionTable sessions, ArrivalTable? arrivals, SessionFinder finder, Reading reading)
    {
        List<(Table, List<RawRow>)> fitted = [(sessions.Table, sessions.Table.Layout.Rows)];
        List<TimeColumn> times = [.. sessions.Times];
        if (arrivals is not null)
        {
            fitted.Add((arrivals.Table, [.. arrivals.Counted, .. finder.Strays.Select(stray => stray.Row.Raw)]));
            times.Add(arrivals.Times!);
        }

        Warning[] doubts = [.. new[] { Labels.SeveralSources([.. fitted]), TimeChecks.Scales(times) }.OfType<Warning>()];
        reading.Notes.AddRange(doubts);
        if (finder.Strays.Count == 0)
            return;
        IEnumerable<string> rounded = times.Where(time => time.IsSinglePrecision).Select(time => TimeChecks.Describe(time) + ".");
        Stray.Refuse(finder.Strays, [.. doubts.Select(doubt => doubt.Message), .. rounded]);
    }

    // Bursts that n counts and the table does not list still count.
    private static void ApplyCount(SessionDraft draft)
    {
        if (draft.Row.Number(Count, Allowed.Count) is not { } count)
            return;
        draft.Unlisted = (int)count - draft.Bursts.Count;
        if (draft.Unlisted < 0)
        {
            draft.Row.Refuse(
                Count,
                $"the bursts table has {draft.Bursts.Count} in this session. Correct n, or the bursts' times. If the column "
                    + "counts something else, rename it"
            );
        }
    }

    private static RepeatingSource Finish(List<SessionDraft> drafts, Brightness brightness) =>
        new(
            [.. drafts.Select(draft => draft.Finished())],
            new Provenance(brightness.Unit, brightness.Reading.Inputs, brightness.Reading.Notes)
            {
                Conversion = brightness.Reading.Conversion,
            }
        );

    // Components are merged first, so that a faint one does not count as a burst below threshold.
    private static RepeatingSource Refine(RepeatingSource source, ReadOptions options)
    {
        source = options.MergeSeconds is { } seconds ? source.Merge(seconds) : source;
        source = options.MinFluence is { } least ? source.WithMinFluence(least) : source;

        // A burst with an error may lie below its threshold, so --flux-error comes last.
        options.RefuseIfAsked(source.BelowThreshold(), "Correct it, give it an error of its own");
        source = options.BelowThreshold == BelowThreshold.Drop ? source.DropBelowThreshold() : source;
        return options.FluxError is { } error ? source.WithFluxError(error) : source;
    }
}
