using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Reads a bursts table that may be someone else's catalogue, in which Gain and Reference mean other things.</summary>
internal static class BurstTable
{
    private static readonly string[] NoiseWords = ["tsys", "systemtemp", "sefd", "trec"];
    private static readonly string[] TelescopeWords = ["telescope", "receiver", "backend", "bandwidth", "instrument"];

    public static Table Read(SourceFile file, Schema schema, IReadOnlyCollection<string>? surveys, Reading reading)
    {
        RawTable raw = TableFormats.Read(file, schema, reading);

        string[] names = raw.Header.Cells;
        var setAside = new Dictionary<string, string>();
        foreach ((int position, string name) in names.Index().Where(header => schema.Map.Find(header.Item, schema) is null))
        {
            Header? header = Header.Parse(name, schema);
            if (header?.Named[0] == BurstSchema.Gain && IsTelescopeGain(raw, position, header))
            {
                // A unit in the metadata gives way only to another.
                string ours = raw.Units?.ElementAtOrDefault(position) is { Length: > 0 } ? "gain_fraction" : BurstSchema.Gain.Key;
                setAside[name] = ColumnMap.Ignore;
                reading.Note(
                    "gain-column",
                    $"{raw.Place}: {name.Quoted()} looks like the telescope's gain in K/Jy, and was left out. If it is the "
                        + $"beam's gain at each burst, add {new Renaming(name, ours)}."
                );
            }
            else if (BurstSchema.Survey.IsLooselyCalled(name) && surveys is not null && !NamesASurvey(raw, position, surveys))
            {
                setAside[name] = ColumnMap.Ignore;
            }
        }

        var table = new Table(raw, schema with { Meanings = setAside }, reading);
        NoteDoubtfulGain(table);
        return table;
    }

    private static bool NamesASurvey(RawTable raw, int position, IReadOnlyCollection<string> surveys)
    {
        // Rows may start with an index that has no header.
        HashSet<string> known = new(surveys, Names.Comparer);
        int shift = RawTable.HasUnnamedIndex(raw.Header, raw.Rows) ? 1 : 0;
        return raw.Rows.Count == 0 || raw.Rows.Any(row => known.Contains(Row.AsName(row[position + shift])));
    }

    private static bool IsTelescopeGain(RawTable raw, int position, Header header)
    {
        string name = raw.Header[position];
        string[] unit = HeaderWords.Of(header.Remark ?? header.Unit?.Symbol ?? raw.Units?.ElementAtOrDefault(position) ?? "");
        if (unit.Length == 0 && raw.Rows is [var first, ..] && UnitsRow.Is(first.Cells))
            unit = HeaderWords.Of(first[position]);
        return unit.Any(word => word is "k" or "jy" or "kjy" or "dbi")
            || (name is "Gain" or "GAIN" && unit.Length == 0 && Has(raw, NoiseWords));
    }

    // Both kinds of gain are numbers near 0.7, so only the column's company can tell them apart.
    private static void NoteDoubtfulGain(Table table)
    {
        if (table.Layout.Known.GetValueOrDefault(BurstSchema.Gain) is not { IsRenamed: false, Unit: null } gain)
            return;
        string[] cells = [.. table.Layout.Rows.Select(row => row[gain.Position]).Where(cell => !CellText.IsMissing(cell))];
        bool isOursByName = gain.Header.Length > BurstSchema.Gain.Key.Length;
        bool isNeeded = table.Has(BurstSchema.CorrectedFlux) || table.Has(BurstSchema.CorrectedFluence);
        if (cells.Length == 0 || isOursByName || isNeeded || cells.All(cell => cell.EndsWith('%')))
            return;

        bool isConstant = cells.Length > 2 && cells.All(cell => cell == cells[0]) && ColumnText.Number(cells[0]) != 1;
        if (gain.Header != BurstSchema.Gain.Key || isConstant || Has(table.Raw, NoiseWords) || Has(table.Raw, TelescopeWords))
        {
            table.Reading.Note(
                "gain-column",
                $"{table.Raw.Place}: {gain.Header.Quoted()} was read as the beam's gain at each burst. If it is the telescope's "
                    + $"gain in K/Jy, add {new Renaming(gain.Header, ColumnMap.Ignore)}; if not, call it beam_gain."
            );
        }
    }

    private static bool Has(RawTable raw, string[] words) =>
        raw.Header.Cells.Any(name => words.Any(string.Concat(HeaderWords.Of(name)).Contains));
}
