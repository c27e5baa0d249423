using System.Xml;
using FrbBayes.Files.Sources;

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
        using var parts = new XlsxParts(file);
        bool asksForCalculation = parts.AsksForCalculation();
        return parts.InEachSheet(sheet => Judge(InSheet(sheet, asksForCalculation)));
    }

    public static List<List<FailedFormula>> InXls(SourceFile file)
    {
        const int Formula = 0x06;
        const int BooleanOrError = 0x205;
        var sheets = new List<List<Cell>>();
        foreach (XlsRecord record in XlsRecord.AllIn(file))
        {
            if (record.StartsSheet)
                sheets.Add([]);
            else if (sheets.Count > 0 && record.Type == BooleanOrError && record.Byte(7) == 1)
                sheets[^1].Add(new Cell(record.Place, Stored.Error));
            else if (sheets.Count > 0 && record.Type == Formula)
                sheets[^1].Add(new Cell(record.Place, ResultOf(record)));
        }

        return sheets.ConvertAll(Judge);
    }

    // A result that ends in FFFF is not a number, and its first byte says what it is.
    private static Stored ResultOf(XlsRecord formula) =>
        (formula.Word(12) == 0xFFFF ? formula.Byte(6) : 0) switch
        {
            2 => Stored.Error,
            3 => Stored.Placeholder,
            _ => Stored.Value,
        };

    private static List<Cell> InSheet(XmlReader sheet, bool asksForCalculation)
    {
        var cells = new List<Cell>();
        foreach (CellPlace place in XlsxParts.CellsOf(sheet))
        {
            if (ResultOf(sheet, asksForCalculation) is { } stored)
                cells.Add(new Cell(place, stored));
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
        HashSet<int> calculated = [.. cells.Where(cell => cell.Stored == Stored.Value).Select(cell => cell.Place.Column)];
        bool IsUncalculated(Cell cell) =>
            cell.Stored == Stored.Nothing || (cell.Stored == Stored.Placeholder && !calculated.Contains(cell.Place.Column));
        return
        [
            .. cells
                .Where(cell => cell.Stored != Stored.Value)
                .Select(cell => new FailedFormula(cell.Place.Line, cell.Place.Column, IsUncalculated(cell))),
        ];
    }

    private readonly record struct Cell(CellPlace Place, Stored Stored);
}
