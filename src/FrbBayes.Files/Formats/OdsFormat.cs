using System.Globalization;
using System.IO.Compression;
using System.Xml;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>OpenDocument spreadsheets (ODF 1.3, part 3), as LibreOffice saves them.</summary>
internal sealed class OdsFormat : ITableFormat
{
    public const string Name = "OpenDocument (ods) workbook";
    public const string Odf = "urn:oasis:names:tc:opendocument:xmlns:";
    private const string Office = Odf + "office:1.0";
    private const string Table = Odf + "table:1.0";
    private const string Style = Odf + "style:1.0";
    private const string LibreOffice = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0";

    public bool HasNamedTables => true;

    // An archive's names are not compressed, and no xlsx workbook has these.
    public bool Holds(TableSource source) =>
        ZippedWorkbook.Holds(source.File)
        && (source.Start.Contains("mimetype") || source.File.Bytes.AsSpan().IndexOf("META-INF/manifest.xml"u8) >= 0);

    public IEnumerable<RawTable> Read(TableSource source)
    {
        try
        {
            using ZipArchive archive = ZippedWorkbook.Open(source.File);
            ZipArchiveEntry content = archive.GetEntry("content.xml") ?? throw source.File.Damage(Name, "it has no content.xml");
            using XmlReader xml = SafeXml.Open(content.Open());
            return new Content(source, xml).ReadTables();
        }
        catch (Exception error)
            when (error is XmlException or InvalidDataException or IOException or NotSupportedException or FormatException
                    or OverflowException
            )
        {
            throw source.File.Damage(Name, error.Message);
        }
    }

    private sealed class Content(TableSource source, XmlReader xml)
    {
        private readonly OdsText cellText = new(source.File, xml);

        // Rows and cells can be repeated at no cost to the file, so the whole workbook has one allowance.
        private long cellsLeft = Limits.Cells;

        public List<RawTable> ReadTables()
        {
            var tables = new List<RawTable>();
            var hiddenStyles = new HashSet<string?>();
            string? style = null;
            foreach (string element in xml.Descendants())
            {
                if (element == "style")
                    style = xml.GetAttribute("name", Style);
                else if (element == "table-properties" && xml.GetAttribute("display", Table) == "false")
                    hiddenStyles.Add(style ?? "");
                else if (element == "text-properties" && style is not null)
                    cellText.SeeStyle(style);
                else if (element == "table")
                    tables.Add(ReadSheet(hiddenStyles.Contains(xml.GetAttribute("style-name", Table))).ToTable());
            }

            return tables;
        }

        private bool IsHidden => xml.GetAttribute("visibility", Table) is "collapse" or "filter";

        private Sheet ReadSheet(bool isHidden)
        {
            var sheet = new Sheet(source, xml.GetAttribute("name", Table) ?? "") { IsHidden = isHidden };
            long line = 1;
            int column = 0;
            foreach (string element in xml.Descendants())
            {
                if (element == "table-column")
                {
                    int count = Math.Min(Count("number-columns-repeated"), Limits.Columns - column);
                    sheet.HiddenColumns.UnionWith(Enumerable.Range(column, IsHidden ? count : 0));
                    column += count;
                }
                else if (element == "table-row")
                {
                    line += ReadRows(sheet, (int)Math.Min(line, 2 * Limits.Rows));
                }
            }

            return sheet;
        }

        // Returns the number of rows that the element stands for. The empty ones after the table run to a million.
        private int ReadRows(Sheet sheet, int line)
        {
            int repeats = Count("number-rows-repeated");
            bool isHidden = IsHidden;
            var cells = new List<string>();
            int column = 0;
            foreach (string element in xml.Descendants().Where(name => name is "table-cell" or "covered-table-cell"))
            {
                int count = Count("number-columns-repeated");
                var span = new Merge(
                    line,
                    column,
                    line + Count("number-rows-spanned") - 1,
                    column + Count("number-columns-spanned") - 1
                );
                if (span.Bottom > span.Top || span.Right > span.Left)
                    sheet.Merges.Add(span);

                // A covered cell may still hold what it did before the merge.
                if (element == "table-cell" && ReadCell(sheet, line, column) is { Length: > 0 } text)
                {
                    RawTable.EnforceSize(source.File, column + count, line + repeats - 2);
                    cells.AddRange(Enumerable.Repeat("", column - cells.Count));
                    cells.AddRange(Enumerable.Repeat(text, count));
                }

                column = Math.Min(column + count, 2 * Limits.Columns);
            }

            cellsLeft -= (long)cells.Count * repeats;
            if (cellsLeft < 0)
                throw RawTable.TooLarge(source.File);
            for (int i = 0; i < repeats && cells.Count > 0; i++)
                sheet.Add(line + i, [.. cells], isHidden);
            return repeats;
        }

        private string ReadCell(Sheet sheet, int line, int column)
        {
            string? type = xml.GetAttribute("value-type", Office);
            string? value = xml.GetAttribute("value", Office);
            string? other = xml.GetAttribute($"{type}-value", Office);
            bool isFormula = xml.GetAttribute("formula", Table) is not null;
            bool isError = xml.GetAttribute("value-type", LibreOffice) == "error";
            bool isEmpty = xml.IsEmptyElement;
            TextStyle style = cellText.StyleNamed(xml.GetAttribute("style-name", Table));
            (string shown, bool isPartlyStruck) = cellText.ReadCell();
            if (isPartlyStruck || style.HasFlag(TextStyle.Struck))
                sheet.Struck.Add(new CellPlace(line, column));
            isError |= isFormula && (shown.StartsWith('#') || shown.StartsWith("Err:", StringComparison.Ordinal));
            if (isError || (isFormula && isEmpty && value is null && other is null))
            {
                sheet.FailedFormulas.Add(new FailedFormula(line, column, IsUncalculated: !isError));
                return "";
            }

            bool isNumber = double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
            if (isNumber && type == "float")
                sheet.SeeShownText(new CellPlace(line, column), string.Concat(shown.Where(c => !"0123456789.,".Contains(c))));
            return type switch
            {
                "float" or "currency" or "percentage" when isNumber => Sheet.Text(number, type == "percentage"),
                "time" when other is not null => DurationText.Of(XmlConvert.ToTimeSpan(other)),
                "date" or "boolean" => other ?? shown,
                _ => shown.Length > 0 ? shown : RawTable.Tidy(other ?? ""),
            };
        }

        private int Count(string attribute)
        {
            string text = xml.GetAttribute(attribute, Table) ?? "1";
            return int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count is > 0 and <= 100_000_000
                ? count
                : throw source.File.Damage(Name, $"{attribute} is {text.Quoted()}");
        }
    }
}
