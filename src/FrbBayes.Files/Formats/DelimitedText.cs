using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>Cells parted by one character, with quotes as in RFC 4180.</summary>
internal static class DelimitedText
{
    /// <summary>Reads text that starts at its header, which is line <paramref name="firstLine"/> of the file.</summary>
    public static RawTable Read(
        SourceFile file,
        string text,
        int firstLine,
        char delimiter,
        Reading reading,
        bool isHandMade = true
    )
    {
        using var parser = new CsvParser(new StringReader(text), Configuration(delimiter));
        var rows = new List<RawRow>();
        int width = 0;
        while (parser.Read())
        {
            string[] cells = parser.Record!;
            int breaks = 0;
            for (int i = 0; i < cells.Length; i++)
            {
                breaks += cells[i].AsSpan().Count('\n');
                cells[i] = RawTable.Tidy(cells[i]);

                // A million bursts repeat their surveys' names, which need not each be kept.
                if (rows.Count > 0 && rows[^1][i] == cells[i])
                    cells[i] = rows[^1][i];
            }

            // An unclosed quote swallows the rows below it, delimiters and all.
            int line = firstLine + parser.RawRow - 1 - breaks;
            if (
                breaks > 0
                && (
                    parser.RawRecord.AsSpan().Count('"') % 2 == 1
                    || (isHandMade && cells.Any(cell => cell.AsSpan().Count(delimiter) >= Math.Max(breaks * (width - 1), 1)))
                )
            )
            {
                throw new InputException(
                    $"{file.Path}, near line {line}: a quotation mark opens a cell and is not closed on that line. Close it, "
                        + "or remove it."
                );
            }

            var row = new RawRow(line, cells);
            if (!row.IsBlank && !(cells[0].StartsWith('#') && parser.RawRecord.AsSpan().TrimStart().StartsWith('#')))
                rows.Add(row);
            width = Math.Max(width, cells.Length);
            RawTable.EnforceSize(file, width, rows.Count - 1);
        }

        if (rows.Count == 0)
            throw file.Refusal("it holds no table. Check that it is the right file.");
        NoteCommentedRows(
            file,
            text,
            firstLine,
            line => line.Count(delimiter) >= rows[0].Cells.Length - 1 && line.Contains(delimiter),
            reading
        );

        // RDB gives each column's width and type under its name.
        bool hasTypes =
            delimiter == '\t' && rows.Count > 1 && rows[1].Cells.All(cell => cell.AsSpan().TrimStart("0123456789") is "N" or "S");
        return new RawTable(file.Path, delimiter, rows[0], rows[(hasTypes ? 2 : 1)..]);
    }

    /// <summary>Splits a possible header. Lines without quotes, which is nearly all, need no parser.</summary>
    public static string[] SplitLine(string line, char delimiter)
    {
        if (!line.Contains('"'))
            return line.Split(delimiter, StringSplitOptions.TrimEntries);
        using var parser = new CsvParser(new StringReader(line), Configuration(delimiter));
        return parser.Read() ? Array.ConvertAll(parser.Record!, RawTable.Tidy) : [];
    }

    /// <summary>A survey called "#1" must not vanish without a word.</summary>
    public static void NoteCommentedRows(
        SourceFile file,
        string text,
        int firstLine,
        Func<ReadOnlySpan<char>, bool> looksLikeRow,
        Reading reading
    )
    {
        var numbers = new List<string>();
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            if (line.TrimStart().StartsWith('#') && line.ContainsAnyInRange('0', '9') && looksLikeRow(line))
                numbers.Add(firstLine.ToString(CultureInfo.InvariantCulture));
            firstLine++;
        }

        if (numbers.Count > 0)
        {
            reading.Note(
                "commented-rows",
                $"{file.Path}: skipped as comments, though they look like rows: line {Prose.List(numbers)}. Quote a name "
                    + "that starts with #."
            );
        }
    }

    private static CsvConfiguration Configuration(char delimiter) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            AllowComments = true,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            CacheFields = false,
        };
}
