using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Joins a surveys table and a bursts table into a data set with one unit.</summary>
internal static class DatasetReader
{
    /// <summary>Reads a folder, a surveys table or the bundled data.</summary>
    public static Dataset Read(string data, ReadOptions options)
    {
        if (options.MergeSeconds is not null)
            throw new InputException("--merge-s is for the sessions of a repeating source. Leave it out for surveys.");
        if (options.SlackSeconds is not null)
            throw new InputException("--slack-s is for the sessions of a repeating source. Leave it out for surveys.");
        if (options.MinFluence is not null)
            throw new InputException("--min-fluence is for the sessions of a repeating source. Leave it out for surveys.");
        var reading = new Reading();
        if (Directory.Exists(data) && TableFiles.In(data, "sessions") is { HasTable: true } sessions)
        {
            reading.Note(
                "unread-file",
                $"Not read: {Prose.List(sessions.All)}, since the folder has surveys too. To fit the sessions, name their table."
            );
        }

        ColumnMap map = options.NewMap();
        DataSources sources = DataSources.Locate(
            data,
            SurveySchema.Schema,
            options.Bursts,
            BurstSchema.Schema with
            {
                Map = map,
            },
            reading
        );
        Dataset read = Read(sources, options, map, null, reading);

        // A burst with an error may lie below its threshold, so --flux-error comes last.
        options.RefuseIfAsked(read.BelowThreshold(), "Correct it, give it an error of its own");
        read = options.BelowThreshold == BelowThreshold.Drop ? read.DropBelowThreshold() : read;
        return options.FluxError is { } error ? read.WithFluxError(error) : read;
    }

    /// <summary>Reads surveys without bursts, with their thresholds in <paramref name="unit"/>.</summary>
    public static Dataset ReadPlanned(SourceFile surveys, FluxUnit unit, double widthMs) =>
        Read(new DataSources(surveys, null), new ReadOptions { WidthMs = widthMs }, ColumnMap.None, unit, new Reading());

    // Unless it is given, the unit is fluence if everything is one, and flux otherwise.
    private static Dataset Read(DataSources sources, ReadOptions options, ColumnMap map, FluxUnit? unit, Reading reading)
    {
        double widthMs = options.WidthMs;
        if (!Ranges.IsPositive(widthMs))
            throw new InputException($"--width-ms is {widthMs.Plain()}. Give a positive pulse width.");

        var selection = new Selection(options);
        OrderedDictionary<string, SurveyDraft>? drafts = reading.Problems.Attempt(() =>
            new SurveyReader(sources.Rows, map, reading).Read()!
        );
        reading.Problems.Check(() =>
        {
            Schema schema = BurstSchema.Schema with { Map = map };
            if (
                sources is { MayBeACopy: true, Bursts: { } copy }
                && drafts is not null
                && BurstReader.Repeats(copy, schema, drafts)
            )
            {
                reading.Note(
                    "unread-file",
                    $"Not read: {copy.Path}, since the surveys table lists fluxes. Keep them in one place."
                );
            }
            else if (sources.Bursts is { } bursts)
            {
                new BurstReader(options, selection, reading).Read(bursts, schema, drafts);
            }
        });
        if (options.Map.Count > 0)
        {
            reading.Problems.AddRange(
                map.Unused(
                    SurveySchema.Schema,
                    BurstSchema.Schema,
                    BeamReader.Schema,
                    EfficiencyReader.Schema,
                    DispersionReader.OfSurveys,
                    DispersionReader.OfBursts
                )
            );
            reading.Note(Reading.MapCode, $"Columns were read as given: {map}.");
        }

        foreach (SurveyDraft draft in drafts?.Values.Where(draft => draft.Listed > draft.Count) ?? [])
        {
            draft.Row.Refuse(
                SurveySchema.Count,
                $"{Prose.Count(draft.Listed, "burst")} of this survey {(draft.Listed == 1 ? "is" : "are")} "
                    + "listed, which is more. Correct n, or the bursts' survey"
            );
        }

        reading.Problems.ThrowIfAny();

        HashSet<bool> fluences =
        [
            .. drafts!.Values.SelectMany(draft => draft.Bursts.Select(burst => burst.IsFluence).Append(draft.IsFluence)),
        ];
        bool asFluence = unit is null ? !fluences.Contains(false) : unit == FluxUnit.JyMs;
        if (fluences.Contains(!asFluence))
        {
            IEnumerable<BurstDraft> byFlux = drafts.Values.Where(draft => !draft.IsFluence).SelectMany(draft => draft.Bursts);
            reading.Conversion = new(widthMs, byFlux.Any(burst => burst.IsFluence != asFluence && burst.WidthMs is not null));
            reading.Note(
                "mixed-units",
                $"Fluxes and fluences are mixed, and were converted with a pulse width of {widthMs.Plain()} ms, "
                    + "or a burst's own width_ms where its survey's threshold is a flux. Change it with --width-ms."
            );
        }

        var whole = new Dataset(
            [.. drafts.Values.Select(draft => Finish(draft, asFluence, widthMs))],
            new Provenance(asFluence ? FluxUnit.JyMs : FluxUnit.Jy, reading.Inputs, reading.Notes)
            {
                Conversion = reading.Conversion,
                DispersionNotes =
                    [.. reading.SecondLooks.SelectMany(look => look.Notes).Where(note => note.Code != "short-rows")],
            }
        );
        Dataset data = selection.SelectSurveys(whole);
        return FarAboveThreshold(data) is { } warning ? data.Noting(warning) : data;
    }

    // Under any likely slope most bursts are near the threshold, so this is the mark of Jy for mJy, or of the wrong column.
    private static Warning? FarAboveThreshold(Dataset data)
    {
        static bool IsFar(Survey[] surveys)
        {
            IEnumerable<double> ratios = surveys.SelectMany(
                survey => survey.Bursts,
                (survey, burst) => burst.Flux / survey.Threshold
            );
            int count = surveys.Sum(survey => survey.Bursts.Count);
            return count > 0 && ratios.All(ratio => ratio >= (count > 1 ? 100 : 1000));
        }

        Survey[] listed = [.. data.Surveys.Where(survey => survey.Bursts.Count > 0)];
        Survey[] far = IsFar(listed) ? listed : [.. listed.Where(survey => IsFar([survey]))];
        return far.Length == 0
            ? null
            : new Warning(
                "far-above-threshold",
                $"Every {data.Quantity} is 100 or more times its threshold in {Prose.List(far.Select(survey => survey.Name))}. "
                    + "Check the units of both, and that the right column was read."
            );
    }

    private static Survey Finish(SurveyDraft draft, bool asFluence, double widthMs)
    {
        double Convert(double value, bool isFluence, double width) =>
            isFluence == asFluence ? value
            : isFluence ? value / width
            : value * width;

        // A survey that selects on fluence has its bursts and its threshold divided by the same width, which keeps them in order.
        return draft.Survey! with
        {
            Threshold = Convert(draft.Survey.Threshold, draft.IsFluence, widthMs),
            Bursts =
            [
                .. draft.Bursts.Select(burst =>
                    burst.IsFluence == asFluence
                        ? burst.Burst
                        : burst.Burst with
                        {
                            Flux = Convert(
                                burst.Burst.Flux,
                                burst.IsFluence,
                                draft.IsFluence ? widthMs : burst.WidthMs ?? widthMs
                            ),
                        }
                ),
            ],
            UnlistedBursts = draft.Count - draft.Bursts.Count ?? draft.Unmeasured,
        };
    }
}
