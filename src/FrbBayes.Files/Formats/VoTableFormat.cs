using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Xml;
using FrbBayes.Files.Arrays;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>The IVOA's VOTable 1.4, with its rows as TABLEDATA, BINARY or BINARY2.</summary>
internal sealed class VoTableFormat : ITableFormat
{
    private const string Name = "VOTable";

    public bool HasNamedTables => true;

    public bool Holds(TableSource source) => source.Start.AsSpan().TrimStart() is ['<', ..] && source.Start.Contains("VOTABLE");

    public IEnumerable<RawTable> Read(TableSource source)
    {
        var tables = new List<RawTable>();
        var definitions = new Definitions();
        bool isCutOff = false;
        try
        {
            using XmlReader xml = SafeXml.Open(TextDecoder.WithAnyLines(source.File, source.Reading).TrimStart());
            foreach (string element in xml.Descendants())
            {
                isCutOff |= element == "INFO" && xml.GetAttribute("value") is "OVERFLOW" or "ERROR";
                if (element == "TIMESYS")
                    definitions.TimeSystems[xml.GetAttribute("ID") ?? ""] = ReadTimeSystem(xml);
                if (element == "TABLE")
                    tables.Add(ReadTable(source.File, xml, xml.GetAttribute("name") ?? $"table {tables.Count + 1}", definitions));
            }
        }
        catch (Exception error) when (error is XmlException or FormatException)
        {
            throw source.File.Damage(Name, error.Message);
        }

        // A table that only lends its fields to others is not one to read.
        tables.RemoveAll(table => table.Rows.Count == 0 && definitions.Lenders.Contains(table));
        if (isCutOff)
        {
            tables.ForEach(table =>
                table.Note("row-count", "the service cut this VOTable off, at its limit on rows or by an error. Ask it again.")
            );
        }

        return tables.Count > 0 ? tables : throw source.File.Damage(Name, "it holds no TABLE");
    }

    private static Declaration ReadTimeSystem(XmlReader xml) =>
        new()
        {
            Scale = TimeScale.In($"{xml.GetAttribute("timescale")} {xml.GetAttribute("refposition")}"),
            OriginMjd = xml.GetAttribute("timeorigin") switch
            {
                "MJD-origin" => 0,
                "JD-origin" => Declaration.JulianOrigin,
                var julianDate => ColumnText.Number(julianDate) + Declaration.JulianOrigin,
            },
        };

    private static RawTable ReadTable(SourceFile file, XmlReader xml, string title, Definitions definitions)
    {
        string? id = xml.GetAttribute("ID");
        string? lender = xml.GetAttribute("ref");
        List<Field> borrowed = lender is null ? [] : definitions.Borrow(lender);
        var fields = new List<Field>();
        var rows = new List<RawRow>();
        bool hasNullFlags = false;
        foreach (string element in xml.Descendants())
        {
            hasNullFlags |= element == "BINARY2";
            if (
                element == "FITS"
                || (element == "STREAM" && (xml.GetAttribute("href") is not null || xml.GetAttribute("encoding") == "gzip"))
            )
            {
                throw file.Refusal($"this {Name} keeps its rows in FITS, gzip or another file. Save it as TABLEDATA or BINARY2.");
            }

            if (element is "DATA" or "TR" && fields.Count == 0)
                fields.AddRange(borrowed);
            if (element is "DATA" && lender is not null && fields.Count == 0)
                throw file.Damage(Name, $"a TABLE takes its FIELDs from {lender.Quoted()}, and no TABLE before it has that ID");

            if (element == "FIELD")
                fields.Add(ReadField(file, xml));
            else if (element == "TR")
                rows.Add(ReadRow(file, xml, fields, rows.Count + 1));
            else if (element == "STREAM")
                rows = new BinaryRows(file, Convert.FromBase64String(xml.ReadString())).Read(fields, hasNullFlags);
            RawTable.EnforceSize(file, fields.Count, rows.Count);
        }

        fields = fields.Count > 0 ? fields : borrowed;
        string[] names = [.. fields.Select(field => field.Name)];
        RawTable table = RawTable.Typed(file, title, names, [.. fields.Select(field => field.Unit)], rows) with
        {
            Declared = [.. fields.Select(definitions.Declare)],
        };
        if (id is not null)
            definitions.Tables[id] = (table, fields);
        return table;
    }

    private static Field ReadField(SourceFile file, XmlReader xml)
    {
        string name = RawTable.Tidy(xml.GetAttribute("name") ?? xml.GetAttribute("ID") ?? "");
        string size = xml.GetAttribute("arraysize") ?? "1";
        string[] lengths = size.Split('x');
        double count = 1;
        foreach (string length in size.EndsWith('*') ? lengths[..^1] : lengths)
            count *= uint.TryParse(length, CultureInfo.InvariantCulture, out uint parsed) ? parsed : double.NaN;
        if (!(count <= int.MaxValue))
            throw file.Damage(Name, $"the arraysize of {name.Quoted()} is {size.Quoted()}");

        var field = new Field(
            name,
            xml.GetAttribute("unit") ?? "",
            xml.GetAttribute("datatype") ?? "char",
            (int)count,
            size.EndsWith('*')
        )
        {
            Reference = xml.GetAttribute("ref"),
        };
        foreach (string _ in xml.Descendants().Where(element => element == "VALUES"))
            field = field with { NoValue = xml.GetAttribute("null") };
        return field;
    }

    private static RawRow ReadRow(SourceFile file, XmlReader xml, List<Field> fields, int number)
    {
        string[] cells = [.. xml.Descendants().Take(fields.Count + 1).Select(_ => RawTable.Tidy(xml.ReadString()))];
        if (cells.Length != fields.Count)
            throw file.Damage(Name, $"row {number} does not have one TD for each of its {fields.Count} FIELDs");
        return new RawRow(number, [.. fields.Select((field, i) => field.FromText(cells[i]))]);
    }

    /// <summary>The elements read so far that later ones may refer to, by ID.</summary>
    private sealed class Definitions
    {
        public Dictionary<string, Declaration> TimeSystems { get; } = [];

        public Dictionary<string, (RawTable Table, List<Field> Fields)> Tables { get; } = [];

        public HashSet<RawTable> Lenders { get; } = [];

        public List<Field> Borrow(string id)
        {
            if (!Tables.TryGetValue(id, out (RawTable Table, List<Field> Fields) lender))
                return [];
            Lenders.Add(lender.Table);
            return lender.Fields;
        }

        public Declaration Declare(Field field)
        {
            Declaration? times = field.Reference is null ? null : TimeSystems.GetValueOrDefault(field.Reference);
            return (times ?? Declaration.None) with { IsSinglePrecision = field.Type == "float" };
        }
    }

    /// <param name="Name">Its header.</param>
    /// <param name="Unit">As written.</param>
    /// <param name="Type">Its datatype.</param>
    /// <param name="Count">The values in a cell, or in each slice of one whose length varies.</param>
    /// <param name="Varies">Whether each binary cell starts with its length.</param>
    private sealed record Field(string Name, string Unit, string Type, int Count, bool Varies)
    {
        public string? NoValue { get; init; }

        public string? Reference { get; init; }

        public NumberType? Number =>
            Type switch
            {
                "boolean" or "bit" or "unsignedByte" or "char" => new('u', 1, true),
                "short" or "unicodeChar" => new('i', 2, true),
                "int" => new('i', 4, true),
                "long" => new('i', 8, true),
                "float" => new('f', 4, true),
                "double" => new('f', 8, true),
                "floatComplex" => new('c', 8, true),
                "doubleComplex" => new('c', 16, true),
                _ => null,
            };

        public string FromText(string cell)
        {
            if (Type is "char" or "unicodeChar")
                return cell == NoValue ? "" : cell;
            double? absent = ColumnText.Number(NoValue);
            IEnumerable<string> items = cell.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Where(item => item != "NaN" && (absent is null || ColumnText.Number(item) != absent));
            return string.Join("; ", Type is "boolean" or "bit" ? items.Select(item => BinaryCells.Flag(item[0])) : items);
        }

        public string FromBytes(ReadOnlySpan<byte> bytes) =>
            Type switch
            {
                "char" => FromText(BinaryCells.Text(bytes, Encoding.UTF8)),
                "unicodeChar" => FromText(BinaryCells.Text(bytes, Encoding.BigEndianUnicode)),
                "boolean" => BinaryCells.Flags(bytes),
                "bit" => bytes.ContainsAnyExcept((byte)0) ? "True" : "False",
                _ => BinaryCells.Numbers(bytes, Number!.Value, NoValue),
            };
    }

    private sealed class BinaryRows(SourceFile file, byte[] bytes)
    {
        private int at;

        public List<RawRow> Read(List<Field> fields, bool hasNullFlags)
        {
            var rows = new List<RawRow>();
            while (at < bytes.Length)
            {
                ReadOnlySpan<byte> flags = Take(hasNullFlags ? (fields.Count + 7) / 8 : 0);
                var cells = new string[fields.Count];
                for (int i = 0; i < cells.Length; i++)
                {
                    string cell = ReadCell(fields[i]);
                    bool isNull = hasNullFlags && (flags[i / 8] & (0x80 >> (i % 8))) != 0;
                    cells[i] = isNull ? "" : cell;
                }

                if (at == 0)
                    throw file.Damage(Name, "it has rows and no FIELD to read them by");
                rows.Add(new RawRow(rows.Count + 1, cells));
                RawTable.EnforceSize(file, fields.Count, rows.Count);
            }

            return rows;
        }

        private string ReadCell(Field field)
        {
            NumberType type = field.Number ?? throw file.Damage(Name, $"{field.Type.Quoted()} is not a datatype");
            double count = field.Count * (field.Varies ? BinaryPrimitives.ReadUInt32BigEndian(Take(4)) : 1.0);
            return field.FromBytes(Take(field.Type == "bit" ? Math.Ceiling(count / 8) : count * type.Size));
        }

        private ReadOnlySpan<byte> Take(double length)
        {
            if (length > bytes.Length - at)
                throw file.Damage(Name, "its binary stream ends inside a row");
            at += (int)length;
            return bytes.AsSpan(at - (int)length, (int)length);
        }
    }
}
