using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Data.SurveySchema;

namespace FrbBayes.Files.Data;

/// <summary>Reads a surveys table, with the beam and efficiency files that it names.</summary>
internal sealed class SurveyReader(SourceFile file, ColumnMap map, Reading reading)
{
    private readonly BeamReader beams = new(file, map, reading);
    private readonly EfficiencyReader efficiencies = new(file, map, reading);
    private readonly Dictionary<string, string> groups = new(StringComparer.Ordinal);

    /// <summary>The surveys by name, in table order; null if the header itself is unusable.</summary>
    public OrderedDictionary<string, SurveyDraft>? Read()
    {
        int before = reading.Problems.Count;
        var table = Table.Read(file, SurveySchema.Schema with { Map = map }, reading);
        table.Require(Name);
        table.Require(Time);
        table.Require(Threshold, FluenceThreshold);
        table.Require(Fwhm, SurveySchema.Beam);
        if (reading.Problems.Count > before)
            return null;

        var dispersion = new DispersionReader(table, DispersionReader.OfSurveys with { Map = map });
        var drafts = new OrderedDictionary<string, SurveyDraft>(Names.Comparer);
        foreach (Row row in table.Rows)
        {
            if (row.Name(Name) is not { } name)
            {
                row.Refuse(Name, "every survey needs a name. Fill it in, or remove the row");
            }
            else if (Names.IsTotal(name) && table.Layout.Rows.Count > 1)
            {
                row.Refuse(
                    Name,
                    "this looks like a row of totals, which would count everything twice. Remove it, or rename it if it is a "
                        + "survey"
                );
            }
            else if (drafts.TryGetValue(name, out SurveyDraft? earlier))
            {
                row.Refuse(
                    Name,
                    $"{table.Raw.RowWord} {earlier.Row.Raw.Line} has the same name. Give each row its own, and a shared 'group' "
                        + $"if they belong together"
                );
            }
            else
            {
                drafts[name] = Read(row with { Subject = name }, name, dispersion);
            }
        }

        NoteEmptyBeams(table);
        NoteTotals(table, [.. drafts.Keys]);
        return table.Layout.Rows.Count > 0 ? drafts : throw file.Refusal("it has a header and no surveys. Add a row for each.");
    }

    // Such a name may also be a real survey's, so it is not refused as a plain Total is.
    private void NoteTotals(Table table, string[] names)
    {
        static bool IsTotal(string[] words) =>
            words is ["all"] or ["all", "surveys"] || words.Any(word => word is "total" or "subtotal" or "combined" or "overall");
        string totals = Prose.List(names.Where(name => IsTotal(HeaderWords.Of(name))).Select(Prose.Quoted));
        if (totals.Length > 0 && names.Length > 2)
        {
            reading.Note(
                "total-row",
                $"{table.Raw.Place}: {totals} was read as a survey. If it sums up other rows, they count twice: remove it."
            );
        }
    }

    // An empty cell usually means one beam, but a lost one would cut the survey's exposure many times over.
    private void NoteEmptyBeams(Table table)
    {
        if (!table.Has(Beams) || table.Rows.All(row => row.Has(Beams)))
            return;
        string names = Prose.List(table.Rows.Where(row => !row.Has(Beams)).Select(row => row.Name(Name) ?? ""));
        reading.Note("empty-beams", $"{table.Raw.Place}: no number of beams is given for {names}, so 1 was taken. Fill it in.");
    }

    private SurveyDraft Read(Row row, string name, DispersionReader dispersion)
    {
        bool isFluence = row.Has(FluenceThreshold) || !row.Table.Has(Threshold);
        if (isFluence && row.Has(Threshold))
            row.Refuse(FluenceThreshold, "the survey has a threshold in flux as well. Keep the one that it was searched to");

        double? hours = row.Cell(Time).Equals("unknown", StringComparison.OrdinalIgnoreCase)
            ? null
            : row.Required(Time, Allowed.Size, $"Give {Time.Key}, or write the word unknown to use only this survey's fluxes");
        double? threshold = row.Required(
            isFluence ? FluenceThreshold : Threshold,
            Allowed.Size,
            "Give the threshold at beam centre"
        );
        FrbBayes.Beam? beam = beams.Of(row);
        var survey = new Survey(name, hours, threshold ?? 1, beam ?? FrbBayes.Beam.TopHat(1))
        {
            Beams = row.Number(Beams, Allowed.Size) ?? 1,
            Kind = KindOf(row),
            Group = GroupOf(row),
            Efficiency = efficiencies.Of(row),
            FrequencyMhz = row.Number(Frequency, Allowed.Size),
            LatitudeDeg = BandOf(row),
            Columns = row.Others(),
        };
        var draft = new SurveyDraft(row, threshold is null || beam is null ? null : dispersion.Complete(survey, row), isFluence)
        {
            Count = (int?)row.Number(Count, Allowed.Count),
            SnrThreshold = row.Number(SnrThreshold, Allowed.Size),
        };
        ReadFluxList(row, draft);
        return draft;
    }

    // Spellings that differ only in how their accents are stored are one group.
    private string? GroupOf(Row row)
    {
        if (row.Text(Group) is not { } group)
            return null;
        groups.TryAdd(Names.Decomposed(group), group);
        return groups[Names.Decomposed(group)];
    }

    private static SurveyKind KindOf(Row row)
    {
        switch (string.Concat(HeaderWords.Of(row.Text(Kind) ?? "dish")))
        {
            case "interferometer" or "array":
                return SurveyKind.Interferometer;
            case not ("dish" or "singledish"):
                row.Refuse(Kind, "the kind must be dish or interferometer. Correct it, or leave it empty for a dish");
                break;
        }

        return SurveyKind.Dish;
    }

    private static Interval? BandOf(Row row)
    {
        double? low = row.Number(LatitudeMin, Allowed.Latitude);
        double? high = row.Number(LatitudeMax, Allowed.Latitude);
        if (row.Has(LatitudeMin) != row.Has(LatitudeMax))
            row.Refuse(row.Has(LatitudeMin) ? LatitudeMax : LatitudeMin, "a band of latitude needs both its edges. Fill it in");
        else if (low > high)
            row.Refuse(LatitudeMin, $"it lies above {LatitudeMax.Key}. Swap the two");
        return low <= high ? new Interval(low.Value, high.Value) : null;
    }

    private static void ReadFluxList(Row row, SurveyDraft draft)
    {
        Column column = row.Has(Fluences) && (draft.IsFluence || !row.Has(Fluxes)) ? Fluences : Fluxes;
        draft.HasFluxesInCell = row.Has(column);
        if (!draft.HasFluxesInCell)
            return;

        string[]? items = CellList.Items(row.Cell(column), row.Table.Mark, draft.Count);
        if (items is null)
        {
            row.Refuse(
                column,
                "this may be one number or several. Part the values with semicolons, or give their number in a column n"
            );
        }

        foreach (Measurement flux in (items ?? []).Select(item => row.Measure(column, item)).OfType<Measurement>())
            draft.Bursts.Add(new BurstDraft(BurstReader.From(flux, row, column), column == Fluences, null));
    }
}
