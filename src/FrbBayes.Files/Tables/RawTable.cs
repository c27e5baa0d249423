using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

internal readonly record struct RawRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>A rule under a header, a row of dashes for units, or Markdown's fence.</summary>
    public bool IsRule =>
        this[0].StartsWith("```", StringComparison.Ordinal)
        || (Cells.Length > 1 && Array.TrueForAll(Cells, cell => cell.AsSpan().Trim("-=:+ ").IsEmpty));
}

/// <summary>A table as its container holds it: a header and rows of trimmed text.</summary>
/// <param name="Place">The file, and the sheet of a workbook.</param>
/// <param name="Delimiter">What parts the cells; <see cref="Workbook"/> for a workbook.</param>
/// <param name="Header">The row of column names.</param>
/// <param name="Rows">The rows below it, without blank ones.</param>
internal sealed record RawTable(string Place, char Delimiter, RawRow Header, List<RawRow> Rows)
{
    public const char Workbook = '\0';

    /// <summary>Units that come apart from the headers: from metadata, or from a comment under them.</summary>
    public string[]? Units { get; init; }

    /// <summary>The text values of an ECSV file's metadata.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; init; } = new Dictionary<string, string>();

    /// <summary>Finds the table of a schema in a file of any supported kind, by its contents rather than its extension.</summary>
    public static RawTable Read(SourceFile file, Schema schema, Reading reading)
    {
        if (WorkbookTable.Holds(file))
            return WorkbookTable.Read(file, schema, reading);
        string text = TextDecoder.Decode(file, reading);
        return EcsvTable.Holds(text) ? EcsvTable.Read(file, text, reading) : TextTable.Read(file, text, schema, reading);
    }

    public static InputException NoHeader(SourceFile file, Schema schema) =>
        file.Refusal(
            $"no header row was found in its first {Limits.LinesBeforeHeader} lines. The {schema.Name} table must start with "
                + "a row of column names, "
                + $"such as {string.Join(", ", schema.Columns.Take(4).Select(column => column.Key))}."
        );

    /// <summary>
    /// Trims a cell, and makes each run of white space inside it one space. Non-breaking spaces stay, as they group digits.
    /// </summary>
    public static string Tidy(string cell)
    {
        cell = cell.Trim();
        return cell.Contains("  ") || cell.AsSpan().ContainsAny('\t', '\n')
            ? string.Join(' ', cell.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries))
            : cell;
    }

    public static void EnforceSize(SourceFile file, int columns, long rows)
    {
        if (columns > Limits.Columns || rows > Limits.Rows || rows * columns > Limits.Cells)
        {
            throw file.Refusal(
                $"a table may have {Limits.Columns.Grouped()} columns, {Limits.Rows.Grouped()} rows and "
                    + $"{Limits.Cells.Grouped()} cells. "
                    + "Leave out those that are not needed."
            );
        }
    }
}
