using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>A sheet of an xlsx workbook: the one named after the table, or else the one whose header fits it best.</summary>
internal static class WorkbookTable
{
    public static bool Holds(SourceFile file) => file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    public static bool HasSheet(SourceFile file, string name) => Holds(file) && Open(file, reader =>
        {
            while (!IsNamed(reader, name))
            {
                if (!reader.NextResult())
                    return false;
            }

            return true;
        });

    public static RawTable Read(SourceFile file, Schema schema, Reading reading) => Open(file, reader =>
        {
            (RawTable Table, int Rank, string Sheet)? best = null;
            do
            {
                if (
                    ReadSheet(file, reader, schema) is { } table
                    && schema.Score(table.Header.Cells) + (IsNamed(reader, schema.Name) ? 1000 : 0) is var rank
                    && rank > (best?.Rank ?? 0)
                )
                {
                    best = (table, rank, reader.Name);
                }
            } while (reader.NextResult());

            if (best is not { } chosen)
                throw RawTable.NoHeader(file, schema);
            if (reader.ResultsCount > 1 && chosen.Rank < 1000)
            {
                reading.Note(
                    "sheet",
                    $"{file.Path} has several sheets, and the {schema.Name} were read from {chosen.Sheet.Quoted()}. To "
                        + $"choose another, name it '{schema.Name}'."
                );
            }

            if (Prose.List(CellsWithoutValues(file)) is { Length: > 0 } cells)
            {
                reading.Note(
                    "formula-errors",
                    $"{file.Path}: {cells} hold a formula's error, or a formula that was never calculated, and read as "
                        + "empty. Mend them, and save it again."
                );
            }

            return chosen.Table;
        });

    // The library reads these as empty without a word, and an empty cell can mean a default.
    private static IEnumerable<string> CellsWithoutValues(SourceFile file)
    {
        using var archive = new ZipArchive(new MemoryStream(file.Bytes));
        foreach (
            ZipArchiveEntry sheet in archive.Entries.Where(entry =>
                entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal)
            )
        )
        {
            using var xml = XmlReader.Create(sheet.Open());
            for ((string? cell, bool isFormula, bool hasValue) = (null, false, false); xml.Read();)
            {
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
                {
                    (cell, isFormula, hasValue) = (
                        xml.GetAttribute("r"),
                        xml.GetAttribute("t") == "e",
                        xml.GetAttribute("t") == "str"
                    );
                }
                else if (xml is { NodeType: XmlNodeType.Element, LocalName: "f" or "v" } && !hasValue)
                {
                    (isFormula, hasValue) = (
                        isFormula || xml.LocalName == "f",
                        xml.LocalName == "v" && xml.ReadString() is [not '#', ..]
                    );
                }
                else if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "c" } && isFormula && !hasValue)
                {
                    yield return $"{cell} in {Path.GetFileNameWithoutExtension(sheet.Name)}";
                }
            }
        }
    }

    private static bool IsNamed(IExcelDataReader reader, string name) =>
        string.Equals(reader.Name?.Trim(), name, StringComparison.OrdinalIgnoreCase);

    private static T Open<T>(SourceFile file, Func<IExcelDataReader, T> read)
    {
        try
        {
            // The zip reader stops each entry at its declared size, so the sum bounds what can be unpacked.
            using (var archive = new ZipArchive(new MemoryStream(file.Bytes)))
            {
                if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookUnpackedBytes)
                {
                    throw file.Refusal(
                        $"it unpacks to more than the limit of {Limits.WorkbookUnpackedBytes >> 20} MiB. Save the sheet as CSV."
                    );
                }
            }

            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file.Bytes));
            return read(reader);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as almost any exception of the zip, XML and number parsers.
            throw file.Refusal(
                $"it is not a readable xlsx workbook ({error.Message.TrimEnd('.')}). Save it again as .xlsx, or as CSV."
            );
        }
    }

    private static RawTable? ReadSheet(SourceFile file, IExcelDataReader reader, Schema schema)
    {
        RawTable.EnforceSize(file, reader.FieldCount, reader.RowCount - 1);
        var rows = new List<RawRow>();
        for (int line = 1; reader.Read(); line++)
        {
            var row = new RawRow(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))]);
            if (!row.IsBlank && !(row[0].StartsWith('#') && row.Cells.Skip(1).All(cell => cell.Length == 0)))
                rows.Add(row);
        }

        int header = Enumerable
            .Range(0, Math.Min(rows.Count, Limits.LinesBeforeHeader))
            .DefaultIfEmpty(-1)
            .MaxBy(i => i < 0 ? 0 : schema.Score(rows[i].Cells));
        return header < 0 || schema.Score(rows[header].Cells) == 0
            ? null
            : new RawTable($"{file.Path}, sheet {reader.Name.Quoted()}", RawTable.Workbook, rows[header], rows[(header + 1)..]);
    }

    // A date stays text, so that it is refused where a number is needed. A fourth decimal keeps 1.234 from looking like
    // thousands.
    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            double number => number.Exact() is var text && text is [.., '.', _, _, _] ? text + "0" : text,
            DateTime date => date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
            TimeSpan duration => "duration " + duration.ToString("c", CultureInfo.InvariantCulture),
            { } other => RawTable.Tidy(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };
}
