using System.Globalization;
using System.Xml;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>Finds, for each sheet of an xlsx workbook in turn, the cells with raised, lowered or struck-out parts.</summary>
internal static class XlsxStyledCells
{
    public static List<List<(CellPlace Place, StyledText Text)>> In(SourceFile file)
    {
        using var parts = new XlsxParts(file);
        Dictionary<string, StyledText> shared = SharedStrings(parts);
        return parts.InEachSheet(sheet => InSheet(sheet, shared));
    }

    // By their numbers, as cells name them.
    private static Dictionary<string, StyledText> SharedStrings(XlsxParts parts)
    {
        const string Strings = "xl/sharedStrings.xml";
        var styled = new Dictionary<string, StyledText>();
        if (!parts.Has(Strings))
            return styled;
        using XmlReader xml = parts.Open(Strings);
        int number = 0;
        foreach (string _ in xml.Descendants().Where(element => element == "si"))
        {
            if (Read(xml) is { } text)
                styled[number.ToString(CultureInfo.InvariantCulture)] = text;
            number++;
        }

        return styled;
    }

    private static List<(CellPlace, StyledText)> InSheet(XmlReader sheet, Dictionary<string, StyledText> shared)
    {
        var cells = new List<(CellPlace, StyledText)>();
        foreach (CellPlace place in XlsxParts.CellsOf(sheet))
        {
            StyledText? text = sheet.GetAttribute("t") switch
            {
                "inlineStr" => Read(sheet),
                "s" when sheet.Descendants().Contains("v") => shared.GetValueOrDefault(sheet.ReadString().Trim()),
                _ => null,
            };
            if (text is not null)
                cells.Add((place, text));
        }

        return cells;
    }

    // Null if all is plain. A run is an r with its style before its text t, and an rPh is a reading aid that is not shown.
    private static StyledText? Read(XmlReader xml)
    {
        var runs = new List<TextRun>();
        TextStyle style = TextStyle.Plain;
        foreach (string element in xml.Descendants().TakeWhile(element => element != "rPh"))
        {
            if (element == "r")
                style = TextStyle.Plain;
            else if (element == "t")
                runs.Add(new TextRun(xml.ReadString(), style));
            else
                style |= XlsxParts.StyleOf(xml);
        }

        return runs.Exists(run => run.Style != TextStyle.Plain) ? StyledText.Of(runs) : null;
    }
}
