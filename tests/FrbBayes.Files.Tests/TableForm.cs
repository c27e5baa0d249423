using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace FrbBayes.Files.Tests;

internal enum Container
{
    Csv,
    Tsv,
    Semicolons,
    Aligned,
    AlignedUnderComment,
    Ecsv,
    Xlsx,
}

internal enum UnitPlace
{
    Suffix,
    Brackets,
    Row,
}

/// <summary>A column to write: its names, its units with their sizes, and cells that are text, numbers or null.</summary>
internal sealed record Field(string[] Names, (string Symbol, double Size)[] Units, object?[] Cells);

/// <summary>One of the ways that people save a table.</summary>
internal sealed record TableForm(Container Container)
{
    public static readonly string[] Encodings = ["utf-8", "utf-8-bom", "utf-16", "utf-16BE", "windows-1252"];

    public string Encoding { get; init; } = "utf-8";

    public string LineEnd { get; init; } = "\n";

    public UnitPlace Units { get; init; }

    public bool HasTitle { get; init; }

    public bool HasIndex { get; init; }

    public bool HasSpaces { get; init; }

    public bool GroupsThousands { get; init; }

    public string Missing { get; init; } = "NA";

    public static TableForm Any(RandomStream random) =>
        new(random.Pick(Enum.GetValues<Container>()))
        {
            Encoding = random.Pick(Encodings),
            LineEnd = random.Pick("\n", "\r\n", "\r"),
            Units = random.Pick(Enum.GetValues<UnitPlace>()),
            HasTitle = random.Flip(),
            HasIndex = random.Flip(),
            HasSpaces = random.Flip(),
            GroupsThousands = random.Flip(),
            Missing = random.Pick("NA", "-", "—", ""),
        };

    public byte[] Write(Field[] fields, RandomStream random)
    {
        var columns = fields
            .Select(field =>
                (
                    Name: random.Pick(field.Names),
                    Unit: field.Units.Length > 0 ? random.Pick(field.Units) : (Symbol: "", Size: 1),
                    field.Cells
                )
            )
            .OrderBy(_ => random.NextDouble())
            .ToArray();
        bool apart = Units == UnitPlace.Row || Container == Container.Ecsv;
        List<object?[]> rows =
        [
            [
                .. columns.Select(c =>
                    c.Unit.Symbol.Length == 0 || apart ? c.Name
                    : Units == UnitPlace.Suffix ? $"{c.Name}_{c.Unit.Symbol}"
                    : $"{c.Name} [{c.Unit.Symbol}]"
                ),
            ],
        ];
        if (apart && Container != Container.Ecsv)
            rows.Add([.. columns.Select(c => c.Unit.Symbol.Length > 0 ? c.Unit.Symbol : "-")]);
        int headers = rows.Count;
        rows.AddRange(
            fields[0].Cells.Select((_, i) => columns.Select(c => c.Cells[i] is double x ? x / c.Unit.Size : c.Cells[i]).ToArray())
        );
        if (HasIndex && Container is not (Container.Ecsv or Container.AlignedUnderComment))
            rows = [.. rows.Select((row, i) => (object?[])[i < headers ? "" : $"{i - headers}", .. row])];
        if (HasTitle && Container is Container.Xlsx)
        {
            rows.InsertRange(
                0,
                [
                    ["Our searches"],
                    [],
                ]
            );
        }

        if (Container == Container.Xlsx)
            return Workbook(("Sheet1", rows));

        IEnumerable<string> preamble =
            Container == Container.Ecsv
                ?
                [
                    "# %ECSV 1.0",
                    "# ---",
                    "# datatype:",
                    .. columns.Select(c =>
                        $"# - {{name: {c.Name}{(c.Unit.Symbol.Length > 0 ? $", unit: {c.Unit.Symbol}" : "")}}}"
                    ),
                ]
            : HasTitle ? ["Our searches", "# typed in May", ""]
            : [];
        return Encode(string.Join(LineEnd, preamble.Concat(Lines(rows))) + LineEnd);
    }

    public static byte[] Workbook(params (string Name, List<object?[]> Rows)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'",
            Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(object? value, string at) =>
            value switch
            {
                null or "" => "",
                double number => $"<c r='{at}'><v>{number.Exact()}</v></c>",
                "#DIV/0!" => $"<c r='{at}' t='e'><f>1/0</f><v>{value}</v></c>",
                _ => $"<c r='{at}' t='inlineStr'><is><t>{SecurityElement.Escape((string)value)}</t></is></c>",
            };

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.NoCompression).Open());
                writer.Write(xml);
            }

            string list = string.Concat(sheets.Select((s, i) => $"<sheet name='{s.Name}' sheetId='{i + 1}' r:id='r{i}'/>"));
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + string.Concat(
                        sheets.Select(
                            (_, i) =>
                                $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>"
                        )
                    )
                    + "</Relationships>"
            );
            foreach ((int s, (_, List<object?[]> rows)) in sheets.Index())
            {
                static string Cells(object?[] row, int line) =>
                    string.Concat(row.Select((value, j) => Cell(value, $"{(char)('A' + j)}{line}")));
                IEnumerable<string> xml = rows.Select((row, i) => $"<row r='{i + 1}'>{Cells(row, i + 1)}</row>");
                Add(
                    $"xl/worksheets/sheet{s + 1}.xml",
                    $"<worksheet {Main}><sheetData>{string.Concat(xml)}</sheetData></worksheet>"
                );
            }
        }

        return bytes.ToArray();
    }

    private IEnumerable<string> Lines(List<object?[]> rows)
    {
        string delimiter = Container switch
        {
            Container.Csv => ",",
            Container.Tsv => "\t",
            Container.Semicolons => ";",
            _ => " ",
        };
        bool isAligned = Container is Container.Aligned or Container.AlignedUnderComment;
        string Quoted(string text) =>
            !isAligned && (text.Contains(delimiter) || (text.Length == 0 && delimiter == " ")) ? $"\"{text}\"" : text;
        string[][] cells = [.. rows.Select(row => row.Select(cell => Quoted(Text(cell))).ToArray())];
        if (!isAligned)
            return cells.Select(row => string.Join(HasSpaces ? $" {delimiter} " : delimiter, row));
        return cells.Select(
            (row, i) =>
                (
                    Container == Container.Aligned ? ""
                    : i == 0 ? "# "
                    : "  "
                ) + string.Join("  ", row.Select((cell, j) => cell.PadRight(cells.Max(other => other[j].Length))))
        );
    }

    private string Text(object? cell)
    {
        if (cell is not double number)
            return (string?)cell ?? Missing;
        string text =
            GroupsThousands && Math.Abs(number) >= 1000
                ? number.ToString("N10", CultureInfo.InvariantCulture)
                : number.ToString("0.0000##########", CultureInfo.InvariantCulture);
        text = Container == Container.Semicolons ? text.Replace(',', '_').Replace('.', ',').Replace('_', '.') : text;
        return Encoding == "windows-1252" ? text : text.Replace('-', '−');
    }

    private byte[] Encode(string text) =>
        Encoding switch
        {
            "utf-8" => System.Text.Encoding.UTF8.GetBytes(text),
            "windows-1252" => CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(text),
            _ => System.Text.Encoding.GetEncoding(Encoding.Replace("-bom", "")).GetBytes("\uFEFF" + text),
        };
}
