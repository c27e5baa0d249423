using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Formats;

/// <summary>Excel's workbooks: xlsx, xlsm and the older xls.</summary>
internal sealed partial class ExcelFormat : ITableFormat
{
    public bool HasNamedTables => true;

    public bool Holds(TableSource source) =>
        ZippedWorkbook.Holds(source.File) || source.File.Bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public IEnumerable<RawTable> Read(TableSource source) => ReadSheets(source).Select(sheet => sheet.ToTable());

    private static List<Sheet> ReadSheets(TableSource source)
    {
        bool isZipped = ZippedWorkbook.Holds(source.File);
        try
        {
            List<List<FailedFormula>> formulas = isZipped ? ExcelFormulas.InXlsx(source.File) : ExcelFormulas.InXls(source.File);
            List<List<CellPlace>> struck = isZipped ? StruckCells.InXlsx(source.File) : StruckCells.InXls(source.File);
            List<List<(CellPlace, StyledText)>> styled = isZipped
                ? XlsxStyledCells.In(source.File)
                : XlsStyledCells.In(source.File);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(source.File.Bytes));
            var sheets = new List<Sheet>();
            do
            {
                Sheet sheet = ReadSheet(source, reader, styled.ElementAtOrDefault(sheets.Count) ?? []);
                sheet.FailedFormulas.AddRange(formulas.ElementAtOrDefault(sheets.Count) ?? []);
                sheet.Struck.UnionWith(struck.ElementAtOrDefault(sheets.Count) ?? []);
                sheets.Add(sheet);
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook surfaces as almost any exception of the zip, XML and number parsers.
            throw source.File.Refusal(
                $"it is not a readable {(isZipped ? "xlsx" : "xls")} workbook ({error.Message.TrimEnd('.')}). Save it again as "
                    + ".xlsx without a password, or as CSV."
            );
        }
    }

    private static Sheet ReadSheet(TableSource source, IExcelDataReader reader, List<(CellPlace Place, StyledText Text)> styled)
    {
        RawTable.EnforceSize(source.File, reader.FieldCount, reader.RowCount - 1);
        var sheet = new Sheet(source, reader.Name ?? "") { IsHidden = reader.VisibleState is "hidden" or "veryhidden" };
        foreach (CellRange range in reader.MergeCells ?? [])
            sheet.Merges.Add(new Merge(range.FromRow + 1, range.FromColumn, range.ToRow + 1, range.ToColumn));
        int[] columns = [.. Enumerable.Range(0, reader.FieldCount)];
        sheet.HiddenColumns.UnionWith(columns.Where(column => reader.GetColumnWidth(column) == 0));
        sheet.Struck.UnionWith(styled.Where(cell => cell.Text.IsStruck).Select(cell => cell.Place));
        ILookup<int, (CellPlace Place, StyledText Text)> styledByLine = styled.ToLookup(cell => cell.Place.Line);
        for (int line = 1; reader.Read(); line++)
        {
            string[] cells = Array.ConvertAll(columns, column => Text(reader, column));
            foreach ((CellPlace place, StyledText text) in styledByLine[line].Where(cell => cell.Place.Column < cells.Length))
                cells[place.Column] = text.Text;
            sheet.Add(line, cells, isHidden: reader.RowHeight == 0);
            foreach (int column in columns.Where(column => reader.GetValue(column) is double or int))
                sheet.SeeShownText(new CellPlace(line, column), ShownText(reader.GetNumberFormatString(column)));
        }

        return sheet;
    }

    // A date stays text, so that it is refused where a number is needed.
    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            double number => Sheet.Text(number, IsPercent(reader.GetNumberFormatString(column))),
            int number => Sheet.Text(number, IsPercent(reader.GetNumberFormatString(column))),
            DateTime date => Text(date, reader.GetNumberFormatString(column) ?? ""),
            TimeSpan duration => DurationText.Of(duration),
            { } other => RawTable.Tidy(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };

    // A time without a date is stored as days since the workbook's day 0, and Excel counts a 29 February in 1900.
    private static string Text(DateTime date, string format)
    {
        bool showsDate = Literal().Replace(Bracketed().Replace(format, ""), "").AsSpan().ContainsAny("yYdD");
        if (showsDate || date.Year > 1904)
            return date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture);
        if (date.Year == 1904)
            return DurationText.Of(date - new DateTime(1904, 1, 1));
        return DurationText.Of(date - new DateTime(1899, 12, date < new DateTime(1900, 3, 1) ? 31 : 30));
    }

    // What the format of a positive number prints beside its digits. Commas after the digits divide by a thousand.
    private static string ShownText(string? format)
    {
        if (format is null or "General")
            return "";
        string positive = Bracketed().Replace(format, "").Split(';')[0];
        string bare = Literal().Replace(positive, "");
        if (bare.TrimEnd().EndsWith(','))
            return Sheet.InThousands;
        IEnumerable<string> literals = Literal().Matches(positive).Select(match => match.Value);
        return string.Concat(bare.Where("<>".Contains))
            + string.Concat(literals.Where(literal => literal[0] is '"' or '\\').Select(literal => literal.Trim('"', '\\')));
    }

    // A colour, a currency or a condition.
    [GeneratedRegex(@"\[[^\]]*\]")]
    private static partial Regex Bracketed();

    // A % in quotes, or after a backslash, is only shown, and does not scale the number.
    private static bool IsPercent(string? format) => format?.Contains('%') == true && Literal().Replace(format, "").Contains('%');

    [GeneratedRegex(
        """
            "[^"]*"|[\\_*].
            """
    )]
    private static partial Regex Literal();
}
