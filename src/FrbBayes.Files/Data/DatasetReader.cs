using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Data;

/// <summary>Joins a surveys table and a bursts table into a data set with one unit.</summary>
internal static class DatasetReader
{
    /// <summary>The unit is fluence if everything is one and flux otherwise, unless <paramref name="unit"/> sets it.</summary>
    public static Dataset Read(SourceFile surveys, SourceFile? bursts, double widthMs, FluxUnit? unit = null)
    {
        if (!SurveyRules.IsPositive(widthMs))
            throw new InputException($"--width-ms is {widthMs.Plain()}. Give a positive pulse width.");

        var reading = new Reading();
        OrderedDictionary<string, SurveyDraft>? drafts = reading.Problems.Attempt(() =>
            new SurveyReader(surveys, reading).Read()!
        );
        if (bursts is not null)
            reading.Problems.Check(() => BurstReader.Read(bursts, drafts, reading));

        foreach (SurveyDraft draft in drafts?.Values.Where(draft => draft.Bursts.Count > draft.Count) ?? [])
        {
            draft.Row.Refuse(
                SurveySchema.Count,
                $"{Prose.Count(draft.Bursts.Count, "burst")} of this survey {(draft.Bursts.Count == 1 ? "is" : "are")} "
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
            reading.Note(
                "mixed-units",
                $"Fluxes and fluences are mixed, and were converted with a pulse width of {widthMs.Plain()} ms, "
                    + "or a burst's own width_ms where its survey's threshold is a flux. Change it with --width-ms."
            );
        }

        return new Dataset(
            [.. drafts.Values.Select(draft => Finish(draft, asFluence, widthMs))],
            asFluence ? FluxUnit.JyMs : FluxUnit.Jy,
            reading.Inputs,
            reading.Notes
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
            UnlistedBursts = draft.Count - draft.Bursts.Count ?? 0,
        };
    }
}
