using System.Globalization;
using System.IO.Compression;
using System.Xml;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>The XML inside an xlsx workbook, for what ExcelDataReader does not tell.</summary>
internal sealed class XlsxParts(SourceFile file) : IDisposable
{
    private const string Book = "xl/workbook.xml";
    private readonly ZipArchive archive = ZippedWorkbook.Open(file);

    public void Dispose() => archive.Dispose();

    public bool Has(string part) => Find(part) is not null;

    public XmlReader Open(string part) =>
        SafeXml.Open(Find(part)?.Open() ?? throw new InvalidDataException($"this zip archive has no {part}"));

    /// <summary>Whether it was saved with a request that whoever opens it calculate every formula.</summary>
    public bool AsksForCalculation()
    {
        using XmlReader book = Open(Book);
        return book.Descendants().Any(element => element == "calcPr" && book.GetAttribute("fullCalcOnLoad") is "1" or "true");
    }

    /// <summary>What <paramref name="read"/> finds in each sheet in turn.</summary>
    public List<List<T>> InEachSheet<T>(Func<XmlReader, List<T>> read)
    {
        using XmlReader book = Open(Book);
        using XmlReader links = Open("xl/_rels/workbook.xml.rels");
        var parts = new Dictionary<string, string>();
        foreach (string _ in links.Descendants())
        {
            if (links.GetAttribute("Id") is { } id && links.GetAttribute("Target") is { } target)
                parts[id] = target.StartsWith('/') ? target[1..] : "xl/" + target;
        }

        var found = new List<List<T>>();
        foreach (string _ in book.Descendants().Where(element => element == "sheet"))
        {
            using XmlReader? sheet = parts.TryGetValue(LinkOf(book), out string? part) ? Open(part) : null;
            found.Add(sheet is null ? [] : read(sheet));
        }

        return found;
    }

    /// <summary>Stops at each cell of a sheet, and gives its place.</summary>
    public static IEnumerable<CellPlace> CellsOf(XmlReader sheet)
    {
        int line = 0;
        int column = -1;
        foreach (string element in sheet.Descendants())
        {
            if (element == "row")
            {
                line = int.TryParse(sheet.GetAttribute("r"), CultureInfo.InvariantCulture, out int given) ? given : line + 1;
                column = -1;
            }
            else if (element == "c")
            {
                string letters = (sheet.GetAttribute("r") ?? "").TrimEnd("0123456789".ToCharArray());
                column = letters.Length is > 0 and < 4
                    ? letters.Aggregate(0, (sum, letter) => 26 * sum + (letter & 31)) - 1
                    : column + 1;
                yield return new CellPlace(line, column);
            }
        }
    }

    /// <summary>What one element of a font says.</summary>
    public static TextStyle StyleOf(XmlReader element) =>
        (element.LocalName, element.GetAttribute("val")) switch
        {
            ("vertAlign", "superscript") => TextStyle.Raised,
            ("vertAlign", "subscript") => TextStyle.Lowered,
            ("strike", not ("0" or "false")) => TextStyle.Struck,
            _ => TextStyle.Plain,
        };

    // The attribute's prefix is usually r, but need not be.
    private static string LinkOf(XmlReader sheet)
    {
        string id = "";
        while (sheet.MoveToNextAttribute())
            id = sheet.LocalName == "id" ? sheet.Value : id;
        sheet.MoveToElement();
        return id;
    }

    private ZipArchiveEntry? Find(string part) =>
        archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
        );
}
