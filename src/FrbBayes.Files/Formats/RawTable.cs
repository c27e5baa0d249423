using System.Text.RegularExpressions;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

internal readonly record struct RawRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>A rule under a header, a row of dashes for units, or Markdown's fence.</summary>
    public bool IsRule =>
        this[0].StartsWith("```", StringComparison.Ordinal)
        || (Cells.Length > 1 && Array.TrueForAll(Cells, cell => cell.AsSpan().Trim("-=:+ ").IsEmpty));

    /// <summary>Whether it looks like data rather than a header.</summary>
    public bool HasNumber => Array.Exists(Cells, IsNumber);

    public static bool IsNumber(string cell) =>
        cell is [(>= '0' and <= '9') or '.' or '-' or '−' or '+' or '>' or '≥' or '≳' or '(', ..] and { Length: < 200 }
        && WrittenValue.Of(cell).Value.Trim('>', '≥', '≳', '%', ' ') is var value
        && (CellText.Number(value, DecimalMark.Point, out _) is not null);

    public RawRow PaddedTo(int width) =>
        Cells.Length >= width ? this : this with { Cells = [.. Cells, .. Enumerable.Repeat("", width - Cells.Length)] };
}

/// <summary>A table as its container holds it: a header and rows of trimmed text.</summary>
/// <param name="Place">The file, and the sheet of a workbook.</param>
/// <param name="Delimiter">
/// What parts the cells; <see cref="Workbook"/> for a workbook, and <see cref="Fields"/> for typed fields.
/// </param>
/// <param name="Header">The row of column names.</param>
/// <param name="Rows">The rows below it, without blank ones.</param>
internal sealed partial record RawTable(string Place, char Delimiter, RawRow Header, List<RawRow> Rows)
{
    public const char Workbook = '\0';
    public const char Fields = '\u0001';

    /// <summary>Units that come apart from the headers: from metadata, or from a comment under them.</summary>
    public string[]? Units { get; init; }

    /// <summary>The rest of each column's metadata, in the formats that have a field for its unit.</summary>
    public Declaration[]? Declared { get; init; }

    /// <summary>Whether its header was a comment, which may have been meant as no more than that.</summary>
    public bool HeaderIsComment { get; init; }

    /// <summary>The text values of an ECSV file's metadata.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; init; } = new Dictionary<string, string>();

    /// <summary>Its name within its file.</summary>
    public string Title { get; init; } = "";

    /// <summary>What the rows' numbers count.</summary>
    public string RowWord { get; init; } = "line";

    /// <summary>What to say if this is the table that is read.</summary>
    public List<Warning> Notes { get; } = [];

    /// <summary>Why it cannot be read, which does not matter if another in its file is the one wanted.</summary>
    public List<string> Problems { get; } = [];

    /// <summary>Where its header is, for messages.</summary>
    public string HeaderPlace =>
        (Header.Line > 0 ? $"{Place}, {RowWord} {Header.Line}" : Place)
        + (HeaderIsComment ? " (a comment, read as the header since the table has no other)" : "");

    /// <summary>A table whose names and units are metadata, and whose numbers have a decimal point.</summary>
    public static RawTable Typed(SourceFile file, string title, string[] names, string[] units, List<RawRow> rows)
    {
        var table = new RawTable(file.Path, Fields, new RawRow(0, names), rows.FindAll(row => !row.IsBlank))
        {
            Title = title,
            Units = units,
            RowWord = "row",
        };
        if (rows.Count > table.Rows.Count)
        {
            table.Note(
                "skipped-rows",
                $"skipped {Prose.Count(rows.Count - table.Rows.Count, "row")} in which every cell is null. If such a row is a "
                    + "burst, count it in its survey's n."
            );
        }

        return table;
    }

    public static InputException NoHeader(TableSource source, string kindOfFile) =>
        source.File.Refusal(
            $"no header row was found in the first {Limits.LinesBeforeHeader} lines of this {kindOfFile}. The "
                + $"{source.Wanted.Name} table must start with a row of column names, such as "
                + $"{string.Join(", ", source.Wanted.Examples)}. If it has other names, give them with --map THEIRS=OURS."
        );

    /// <summary>The cell between two places in a line, which may end before either.</summary>
    public static string Slice(string line, int start, int end) =>
        Tidy(line[Math.Min(start, line.Length)..Math.Min(end, line.Length)]);

    /// <summary>Empties a cell that holds its column's own mark for no value.</summary>
    public static string WithoutNull(string cell, string? mark) =>
        mark is { Length: > 0 }
        && (cell == mark || (ColumnText.Number(mark) is { } code && ColumnText.Number(cell) == code))
            ? ""
            : cell;

    /// <summary>
    /// Trims a cell, and makes each run of white space inside it one space. Non-breaking spaces stay, as they group digits.
    /// </summary>
    public static string Tidy(string cell)
    {
        cell = cell.Trim();
        if (!cell.Contains("  ") && !cell.AsSpan().ContainsAny('\t', '\n'))
            return cell;
        string joined = string.Join(' ', cell.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries));

        // 120 above 340 is a list, and must not become the one number 120 340.
        return RawRow.IsNumber(joined) && BreakBetweenDigits().IsMatch(cell)
            ? Tidy(BreakBetweenDigits().Replace(cell, "; "))
            : joined;
    }

    public static void EnforceSize(SourceFile file, int columns, long rows)
    {
        if (columns > Limits.Columns || rows > Limits.Rows || rows * columns > Limits.Cells)
            throw TooLarge(file);
    }

    public static InputException TooLarge(SourceFile file) =>
        file.Refusal(
            $"a table may have {Limits.Columns.Grouped()} columns, {Limits.Rows.Grouped()} rows and {Limits.Cells.Grouped()} "
                + $"cells, with {Limits.TableBytes >> 20} MiB of text. Leave out what is not needed."
        );

    public void Note(string code, string message) => Notes.Add(new Warning(code, $"{Place}: {message}"));

    /// <summary>Sorting a sheet with its header among the rows leaves some of them above it, where titles go.</summary>
    public void NoteRowsAbove(IEnumerable<RawRow> above, IWantedTable wanted)
    {
        int[] numeric = [.. Enumerable.Range(0, Header.Cells.Length).Where(at => wanted.KindOf(Header[at]) == CellKind.Number)];
        string lines = Prose.List(above.Where(row => numeric.Any(at => RawRow.IsNumber(row[at]))).Select(row => $"{row.Line}"));
        if (lines.Length > 0)
            Note("skipped-rows", $"skipped line {lines}, above the header. If they are rows, move the header to the top.");
    }

    /// <summary>Whether the rows start with the numbers that R writes without a header.</summary>
    public static bool HasUnnamedIndex(RawRow header, IReadOnlyList<RawRow> rows) =>
        rows.Count > 0
        && header.Cells is [{ Length: > 0 }, ..]
        && rows.All(row => row.Cells.Length == header.Cells.Length + 1 && int.TryParse(row[0], out _))
        && rows.Any(row => row.Cells[^1].Length > 0)
        && rows.Select((row, i) => row[0] == $"{i + 1}" || row[0] == $"{i}").All(inOrder => inOrder);

    [GeneratedRegex(@"(?<=[0-9]) *[\t\n]\s*(?=[0-9])")]
    private static partial Regex BreakBetweenDigits();
}
