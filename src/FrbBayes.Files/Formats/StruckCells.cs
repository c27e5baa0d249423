using System.Globalization;
using System.Xml;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>Finds, for each sheet of an Excel workbook in turn, the cells whose font has a line through it.</summary>
internal static class StruckCells
{
    public static List<List<CellPlace>> InXlsx(SourceFile file)
    {
        using var parts = new XlsxParts(file);
        HashSet<string?> styles = StruckStyles(parts);
        return styles.Count == 0
            ? []
            : parts.InEachSheet(sheet => XlsxParts.CellsOf(sheet).Where(_ => styles.Contains(sheet.GetAttribute("s"))).ToList());
    }

    public static List<List<CellPlace>> InXls(SourceFile file)
    {
        const int Style = 0xE0;

        // Number, RK, MulRk, LabelSst and Formula. Each has its style after its place.
        int[] cellTypes = [0x203, 0x27E, 0xBD, 0xFD, 0x06];
        List<TextStyle> fonts = XlsRecord.FontStyles(XlsRecord.AllIn(file));
        var isStyleStruck = new List<bool>();
        var sheets = new List<List<CellPlace>>();
        foreach (XlsRecord record in XlsRecord.AllIn(file))
        {
            if (record.Type == Style)
                isStyleStruck.Add(fonts.ElementAtOrDefault(record.Word(0)).HasFlag(TextStyle.Struck));
            else if (record.StartsSheet)
                sheets.Add([]);
            else if (sheets.Count > 0 && cellTypes.Contains(record.Type) && isStyleStruck.ElementAtOrDefault(record.Word(4)))
                sheets[^1].Add(record.Place);
        }

        return sheets;
    }

    // A cell names its style by number, and a style its font.
    private static HashSet<string?> StruckStyles(XlsxParts parts)
    {
        const string Styles = "xl/styles.xml";
        if (!parts.Has(Styles))
            return [];
        using XmlReader xml = parts.Open(Styles);
        HashSet<string?> fonts = [];
        HashSet<string?> styles = [];
        foreach (string element in xml.Descendants())
        {
            if (element == "fonts")
                fonts = Numbers(xml, "font", () => xml.Descendants().Any(_ => XlsxParts.StyleOf(xml) == TextStyle.Struck));
            else if (element == "cellXfs")
                styles = Numbers(xml, "xf", () => fonts.Contains(xml.GetAttribute("fontId")));
        }

        return styles;
    }

    // The numbers, from 0, of those elements of a list that pass a test.
    private static HashSet<string?> Numbers(XmlReader list, string name, Func<bool> test)
    {
        var numbers = new HashSet<string?>();
        int number = 0;
        foreach (string _ in list.Descendants().Where(element => element == name))
        {
            if (test())
                numbers.Add(number.ToString(CultureInfo.InvariantCulture));
            number++;
        }

        return numbers;
    }
}
