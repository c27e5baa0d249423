using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Xml;
using FrbBayes.Files.Sources;
using OpenMcdf;

namespace FrbBayes.Files.Formats;

/// <summary>
/// Finds, for each sheet in turn, the formulas that have no value. ExcelDataReader reads them as empty or 0 without a word,
/// and either can pass for a real entry.
/// </summary>
internal static class ExcelFormulas
{
    private enum Stored
    {
        Value,
        Error,
        Nothing,

        /// <summary>What a writing library leaves in place of a result, though a result could be the same.</summary>
        Placeholder,
    }

    public static List<List<FailedFormula>> InXlsx(SourceFile file)
    {
        using ZipArchive archive = ZippedWorkbook.Open(file);
        XmlReader Open(string part) =>
            SafeXml.Open(
                archive
                    .Entries.FirstOrDefault(entry =>
                        entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
                    )
                    ?.Open()
                    ?? throw new InvalidDataException($"this zip archive has no {part}")
            );

        var ids = new List<string>();
        bool asksForCalculation = false;
        using (XmlReader book = Open("xl/workbook.xml"))
        {
            foreach (string element in book.Descendants())
            {
                asksForCalculation |= element == "calcPr" && book.GetAttribute("fullCalcOnLoad") is "1" or "true";
                if (element == "sheet")
                    ids.Add(book.GetAttribute("id", book.LookupNamespace("r")) ?? "");
            }
        }

        var parts = new Dictionary<string, string>();
        using (XmlReader links = Open("xl/_rels/workbook.xml.rels"))
        {
            foreach (string _ in links.Descendants())
            {
                if (links.GetAttribute("Id") is { } id && links.GetAttribute("Target") is { } target)
                    parts[id] = target.StartsWith('/') ? target[1..] : "xl/" + target;
            }
        }

        return ids.ConvertAll(id =>
            parts.TryGetValue(id, out string? part) ? Judge(InSheet(Open(part), asksForCalculation)) : []
        );
    }

    /// <summary>From the FORMULA and BOOLERR records of [MS-XLS].</summary>
    public static List<List<FailedFormula>> InXls(SourceFile file)
    {
        const int BeginningOfFile = 0x809,
            Worksheet = 0x10,
            Formula = 0x06,
            BooleanOrError = 0x205;
        using var storage = RootStorage.Open(new MemoryStream(file.Bytes));
        bool isRecent = storage.EnumerateEntries().Take(Limits.Columns).Any(entry => entry.Name == "Workbook");
        using CfbStream stream = storage.OpenStream(isRecent ? "Workbook" : "Book");
        var bytes = new byte[Math.Min(stream.Length, file.Bytes.Length)];
        stream.ReadExactly(bytes);

        int Word(int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at));
        var sheets = new List<List<Cell>>();
        for (int at = 4; at + 8 <= bytes.Length; at += 4 + Word(at - 2))
        {
            int type = Word(at - 4);
            if (type == BeginningOfFile && Word(at + 2) == Worksheet)
                sheets.Add([]);
            if (sheets.Count == 0 || !(type == Formula || (type == BooleanOrError && bytes[at + 7] == 1)))
                continue;

            // A result that ends in FFFF is not a number, and its first byte says what it is.
            int kind =
                type == BooleanOrError ? 2
                : Word(at + 12) == 0xFFFF ? bytes[at + 6]
                : 0;
            Stored stored = kind switch
            {
                2 => Stored.Error,
                3 => Stored.Placeholder,
                _ => Stored.Value,
            };
            sheets[^1].Add(new Cell(Word(at) + 1, Word(at + 2), stored));
        }

        return sheets.ConvertAll(Judge);
    }

    private static List<Cell> InSheet(XmlReader sheet, bool asksForCalculation)
    {
        using XmlReader xml = sheet;
        var cells = new List<Cell>();
        int line = 0;
        int column = -1;
        foreach (string element in xml.Descendants())
        {
            if (element == "row")
            {
                line = int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out int given) ? given : line + 1;
                column = -1;
            }
            else if (element == "c")
            {
                string letters = (xml.GetAttribute("r") ?? "").TrimEnd("0123456789".ToCharArray());
                column = letters.Length is > 0 and < 4
                    ? letters.Aggregate(0, (sum, letter) => 26 * sum + (letter & 31)) - 1
                    : column + 1;
                if (ResultOf(xml, asksForCalculation) is { } stored)
                    cells.Add(new Cell(line, column, stored));
            }
        }

        return cells;
    }

    // Null for a cell that holds a plain value.
    private static Stored? ResultOf(XmlReader cell, bool asksForCalculation)
    {
        string? type = cell.GetAttribute("t");
        bool isFormula = false;
        string? value = null;
        foreach (string element in cell.Descendants())
        {
            isFormula |= element == "f";
            value = element == "v" ? cell.ReadString() : value;
        }

        if (type == "e")
            return Stored.Error;
        if (!isFormula)
            return null;
        if (value is null || (value.Length == 0 && type != "str"))
            return type == "inlineStr" ? Stored.Value : Stored.Nothing;
        return asksForCalculation && value is "0" or "0.0" or "" ? Stored.Placeholder : Stored.Value;
    }

    // Placeholders are certain in a column where no formula has a value, and in doubt elsewhere.
    private static List<FailedFormula> Judge(List<Cell> cells)
    {
        HashSet<int> calculated = [.. cells.Where(cell => cell.Stored == Stored.Value).Select(cell => cell.Column)];
        bool IsUncalculated(Cell cell) =>
            cell.Stored == Stored.Nothing || (cell.Stored == Stored.Placeholder && !calculated.Contains(cell.Column));
        return
        [
            .. cells
                .Where(cell => cell.Stored != Stored.Value)
                .Select(cell => new FailedFormula(cell.Line, cell.Column, IsUncalculated(cell))),
        ];
    }

    private readonly record struct Cell(int Line, int Column, Stored Stored);
}
