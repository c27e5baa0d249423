using FrbBayes.Files.Arrays;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>The one place where a file's format is chosen, by its contents, and a table is chosen among those it holds.</summary>
internal static class TableFormats
{
    // The first that holds the file reads it. Those above ECSV do not need it to be lines of text, and the last takes anything.
    private static readonly ITableFormat[] All =
    [
        new OdsFormat(),
        new ExcelFormat(),
        new FitsFormat(),
        new VoTableFormat(),
        new UnreadFormat(),
        new EcsvFormat(),
        new CdsFormat(),
        new IpacFormat(),
        new LatexFormat(),
        new MarkdownFormat(),
        new PlainTextFormat(),
    ];

    /// <summary>The table that has the wanted one's name, or else the one whose header fits it best.</summary>
    public static RawTable Read(SourceFile file, IWantedTable wanted, Reading reading)
    {
        var source = new TableSource(reading.Record(file), wanted, reading);
        RawTable? best = null;
        int bestRank = -1;
        int count = 0;
        int named = 0;
        foreach (RawTable table in FormatOf(source).Read(source))
        {
            count++;
            named += IsNamed(table, wanted) ? 1 : 0;
            int rank = wanted.Score(table.Header.Cells) + (IsNamed(table, wanted) ? Limits.Columns : 0);
            if (!table.Header.IsBlank && rank > bestRank)
            {
                best = table;
                bestRank = rank;
            }
        }

        if (best is null)
            throw RawTable.NoHeader(source, "file");
        if (count > 1 && !IsNamed(best, wanted))
        {
            reading.Note(
                "sheet",
                $"{file.Path} has several sheets or tables, and the {wanted.Name} were read from {best.Title.Quoted()}. To "
                    + $"choose another, name it '{wanted.Name}' or save it alone."
            );
        }

        if (named > 1)
        {
            reading.Note(
                "sheet",
                $"{file.Path} has {named} tables called {best.Title.Quoted()}, and only one was read, of "
                    + $"{Prose.Count(best.Rows.Count, "row")}. If they belong together, join them."
            );
        }

        if (best.Problems.Count > 0)
            throw new InputException(best.Problems);
        AstropyTimes.JoinHalves(best);
        FlagColumns.Apply(best);
        foreach (Warning note in best.Notes)
            reading.Note(note.Code, note.Message);
        return best;
    }

    /// <summary>Whether a sheet or table in the file has the wanted one's name.</summary>
    public static bool HasNamed(SourceFile file, IWantedTable wanted)
    {
        var source = new TableSource(file, wanted, new Reading());
        ITableFormat format = FormatOf(source);
        return format.HasNamedTables && format.Read(source).Any(table => IsNamed(table, wanted));
    }

    /// <summary>False only for a sound file that has no table in it, such as a page of notes or an image.</summary>
    public static bool MayHoldTable(SourceFile file, IWantedTable wanted)
    {
        var source = new TableSource(file, wanted, new Reading());
        return FormatOf(source) switch
        {
            UnreadFormat => false,
            FitsFormat => FitsHeader.AllIn(file).Any(header => header.Kind != "IMAGE"),
            PlainTextFormat => source
                .Text.Split('\n')
                .Take(Limits.LinesBeforeHeader)
                .Any(line => wanted.Score(line.Split(',', ';', '|', '\t')) > 1),
            _ => true,
        };
    }

    private static ITableFormat FormatOf(TableSource source) => All.First(format => format.Holds(source));

    private static bool IsNamed(RawTable table, IWantedTable wanted) =>
        !table.Header.IsBlank && table.Title.Trim().Equals(wanted.Name, StringComparison.OrdinalIgnoreCase);
}
