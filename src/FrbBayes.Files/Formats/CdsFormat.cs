using System.Globalization;
using System.IO.Enumeration;
using System.Text.RegularExpressions;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>
/// Fixed columns under a "Byte-by-byte Description". An AAS machine-readable table has it above its rows, and a CDS table has
/// it in a ReadMe beside them.
/// </summary>
internal sealed partial class CdsFormat : ITableFormat
{
    private const string Name = "CDS or AAS machine-readable table";

    public bool HasNamedTables => false;

    public bool Holds(TableSource source) => DescribesItself(source) || ReadMeOf(source) is not null;

    public IEnumerable<RawTable> Read(TableSource source)
    {
        string[] lines = source.Text.Split('\n');
        if (!DescribesItself(source))
        {
            string[] readMe = TextDecoder.Decode(source.Reading.Record(ReadMeOf(source)!), source.Reading).Split('\n');
            RawTable table = ReadRows(source.File, FieldsAfter(source.File, readMe, SectionOf(source.File, readMe)), lines, 0);
            NoteRowCount(table, readMe, NameOf(source.File));
            return [table];
        }

        if (
            lines.Count(Heading().IsMatch) > 1
            || Path.GetFileName(source.File.Path).StartsWith("ReadMe", StringComparison.OrdinalIgnoreCase)
        )
        {
            throw source.File.Refusal(
                "this is a CDS ReadMe, which only describes tables. Name a table beside it, such as table1.dat."
            );
        }

        int heading = Array.FindIndex(lines, Heading().IsMatch);
        List<Field> fields = FieldsAfter(source.File, lines, heading);
        RawTable own = ReadRows(source.File, fields, lines, FirstRow(lines, heading, fields));
        return own.Rows.Count > 0 ? [own] : throw source.File.Damage(Name, "it has no rows below its last line of dashes");
    }

    // Lines of dashes part the description, the notes and the rows. People also put them among the rows, and after them.
    private static int FirstRow(string[] lines, int heading, List<Field> fields)
    {
        int description = Array.FindIndex(lines, heading, FieldLine().IsMatch);
        Field[] numeric = [.. fields.Where(field => field.IsNumeric)];
        for (int i = description + 1; i < lines.Length; i++)
        {
            string[] cells = IsDivider(lines[i - 1]) ? [.. numeric.Select(field => field.Cell(lines[i]))] : [];
            bool isRow = cells.Any(RawRow.IsNumber) && cells.All(cell => cell.Length == 0 || RawRow.IsNumber(cell));
            if (isRow && !lines[i].StartsWith("Note", StringComparison.Ordinal))
                return i;
        }

        return Array.FindLastIndex(lines, IsDivider) + 1;
    }

    private static bool DescribesItself(TableSource source) =>
        source
            .Text.AsSpan(0, Math.Min(source.Text.Length, Limits.HeaderLength))
            .Contains("-byte ", StringComparison.OrdinalIgnoreCase) && Heading().IsMatch(source.Text);

    // A table with a header of its own does not need the ReadMe, and may have been laid out afresh.
    private static SourceFile? ReadMeOf(TableSource source)
    {
        string? path = Array.Find(["ReadMe", "ReadMe.txt", "README", "readme"], name => File.Exists(source.File.Beside(name)));
        if (path is null || source.Wanted.Score(source.Start.Split('\n')[0].Split(',', ';', '\t', '|', ' ')) > 1)
            return null;
        var readMe = SourceFile.Open(source.File.Beside(path), Limits.TableBytes);
        return SectionOf(source.File, TextDecoder.WithAnyLines(readMe, null).ReplaceLineEndings("\n").Split('\n')) >= 0
            ? readMe
            : null;
    }

    private static string NameOf(SourceFile file) =>
        file.Path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? Path.GetFileName(file.Path)[..^3]
            : Path.GetFileName(file.Path);

    // One description may serve several files, named in turn or by a wildcard.
    private static int SectionOf(SourceFile file, string[] readMe) =>
        Array.FindIndex(readMe, line =>
            Heading().Match(line) is { Success: true } heading
            && heading
                .Groups["files"]
                .Value.Split(' ', ',')
                .Any(pattern =>
                    FileSystemName.MatchesSimpleExpression(pattern, NameOf(file))
                    || FileSystemName.MatchesSimpleExpression(pattern + ".dat", NameOf(file))
                )
        );

    private static bool IsDivider(string line) =>
        line.StartsWith("------", StringComparison.Ordinal) && line.AsSpan().Trim("- ").IsEmpty
        || line.StartsWith("======", StringComparison.Ordinal);

    private static List<Field> FieldsAfter(SourceFile file, string[] lines, int heading)
    {
        var fields = new List<Field>();
        for (int i = heading + 1; i < lines.Length; i++)
        {
            if (IsDivider(lines[i]) && fields.Count > 0)
                return fields;
            if (FieldLine().Match(lines[i]) is { Success: true } match)
                fields.Add(Field.Of(match));
            else if (lines[i].AsSpan(0, Math.Min(lines[i].Length, 8)).ContainsAnyInRange('0', '9'))
                throw file.Damage(Name, $"line {i + 1} of its description does not give bytes, format, units and label");
            if (fields is [.., var last] && (last.Start < 0 || last.End <= last.Start))
                throw file.Damage(Name, $"the bytes of {last.Label.Quoted()} are not a range");
            RawTable.EnforceSize(file, fields.Count, 0);
        }

        throw file.Damage(Name, "its byte-by-byte description is empty, or has no closing line of dashes");
    }

    private static RawTable ReadRows(SourceFile file, List<Field> fields, string[] lines, int first)
    {
        RawTable.EnforceSize(file, fields.Count, lines.Length - first);
        int[] starts = [.. fields.Select(field => field.Start - 1)];
        int[] gaps =
        [
            .. starts.Concat(fields.Select(field => field.End)).Where(at => at >= 0 && !fields.Any(field => field.Covers(at))),
        ];
        var rows = new List<RawRow>();
        for (int i = first; i < lines.Length; i++)
        {
            string line = lines[i];
            if (string.IsNullOrWhiteSpace(line) || IsDivider(line))
                continue;
            if (line.Contains('\t') || gaps.Any(at => at < line.Length && line[at] is (>= '0' and <= '9') or '.'))
                throw file.Damage(Name, $"the cells of line {i + 1} are not in the bytes that its description gives");
            rows.Add(new RawRow(i + 1, [.. fields.Select(field => field.Cell(line))]));
        }

        string[] labels = [.. fields.Select(field => field.Label)];
        return RawTable.Typed(file, "", labels, [.. fields.Select(field => field.Unit)], rows) with
        {
            RowWord = "line",
            Declared = [.. fields.Select(_ => Declaration.None)],
        };
    }

    // The ReadMe's summary gives each file's name, record length and number of records.
    private static void NoteRowCount(RawTable table, string[] readMe, string name)
    {
        string[]? summary = readMe
            .Select(line => line.Split([' ', '*'], 4, StringSplitOptions.RemoveEmptyEntries))
            .FirstOrDefault(words => words.Length > 2 && words[0] == name);
        if (int.TryParse(summary?[2], CultureInfo.InvariantCulture, out int promised) && promised != table.Rows.Count)
        {
            table.Note(
                "row-count",
                $"it has {Prose.Count(table.Rows.Count, "row")}, and its ReadMe says {promised}. Check that it is whole."
            );
        }
    }

    [GeneratedRegex(
        "^Byte-(by|per)-byte description( of( files?)?)?:?(?<files>.*)",
        RegexOptions.IgnoreCase | RegexOptions.Multiline
    )]
    private static partial Regex Heading();

    [GeneratedRegex(
        @"^ {0,9}(?<from>[0-9]{1,6})( *- *(?<to>[0-9]{1,6}))? +[0-9]*(?<type>[AIFED])[0-9.]+"
            + @" +(?<unit>\S+) +(?<label>\S+)(?<remark>.*)"
    )]
    private static partial Regex FieldLine();

    [GeneratedRegex(@"\?=(\S+)")]
    private static partial Regex NoValueMark();

    private sealed record Field(int Start, int End, string Unit, string Label, string? NoValue)
    {
        public bool IsNumeric { get; init; }

        public static Field Of(Match line)
        {
            int Byte(string name) => int.Parse(line.Groups[name].ValueSpan, CultureInfo.InvariantCulture);
            Match noValue = NoValueMark().Match(line.Groups["remark"].Value);
            return new Field(
                Byte("from") - 1,
                Byte(line.Groups["to"].Success ? "to" : "from"),
                line.Groups["unit"].Value,
                line.Groups["label"].Value,
                noValue.Success ? noValue.Groups[1].Value : null
            )
            {
                IsNumeric = line.Groups["type"].Value != "A",
            };
        }

        public bool Covers(int at) => at >= Start && at < End;

        public string Cell(string line) => RawTable.WithoutNull(RawTable.Slice(line, Start, End), NoValue);
    }
}
