using FrbBayes.Files.Sources;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace FrbBayes.Files.Formats;

/// <summary>astropy's ECSV: a YAML header in comments, with each column's unit, above cells parted by spaces or commas.</summary>
internal sealed class EcsvFormat : ITableFormat
{
    public bool HasNamedTables => false;

    public static bool Holds(string text) => text.AsSpan().TrimStart().StartsWith("# %ECSV");

    public bool Holds(TableSource source) => Holds(source.Text);

    public IEnumerable<RawTable> Read(TableSource source) => [Read(source.File, source.Text, source.Reading)];

    public static RawTable Read(SourceFile file, string text, Reading reading)
    {
        string[] lines = text.Split('\n');
        int first = Array.FindIndex(lines, line => line.AsSpan().Trim() is not ([] or ['#', ..]));
        if (first < 0)
            throw file.Refusal("this ECSV file has a header and no table. Write it again with astropy.");

        string yaml = string.Join(
            '\n',
            lines[..first]
                .Select(line => line.TrimStart())
                .Where(line => line.Length > 0 && !line.StartsWith("##", StringComparison.Ordinal))
                .Skip(1)
                .Select(line => line[(line.StartsWith("# ", StringComparison.Ordinal) ? 2 : 1)..])
        );
        Dictionary<string, object?> header = ParseYaml(file, yaml) as Dictionary<string, object?> ?? [];
        RawTable table = header.GetValueOrDefault("delimiter") is ","
            ? DelimitedText.Read(file, string.Join('\n', lines[first..]), first + 1, ',', reading, isHandMade: false)
            : Spaced(file, lines, first, reading);

        var meta = new Dictionary<string, object?>();
        foreach ((string key, object? value) in Mappings(header.GetValueOrDefault("meta")).SelectMany(mapping => mapping))
            meta[key] = value;
        Dictionary<string, object?>[] described = [.. Mappings(header.GetValueOrDefault("datatype"))];
        Dictionary<string, object?>[] columns = ColumnsOf(table.Header.Cells, described);
        var serialized = meta.GetValueOrDefault("__serialized_columns__") as Dictionary<string, object?>;
        (string Unit, Declaration Declared)[] fields = Array.ConvertAll(columns, column => Declare(column, serialized ?? []));
        return table with
        {
            Units = [.. fields.Select(field => field.Unit)],
            Declared = [.. fields.Select(field => field.Declared)],
            Metadata = meta.ToDictionary(entry => entry.Key, entry => entry.Value as string ?? ""),
        };
    }

    // A column that was renamed above its rows, and not in the YAML, keeps the description of its place.
    private static Dictionary<string, object?>[] ColumnsOf(string[] names, Dictionary<string, object?>[] columns)
    {
        string[] declared = Array.ConvertAll(columns, column => RawTable.Tidy(column.GetValueOrDefault("name") as string ?? ""));
        var found = new Dictionary<string, object?>[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            int at = Array.IndexOf(declared, names[i]);
            if (at < 0 && declared.Length == names.Length && !names.Contains(declared[i]))
                at = i;
            found[i] = at < 0 ? [] : columns[at];
        }

        return found;
    }

    private static (string, Declaration) Declare(Dictionary<string, object?> column, Dictionary<string, object?> serialized)
    {
        string Text(string key) => column.GetValueOrDefault(key) as string ?? "";
        object? entry = serialized.GetValueOrDefault(Text("name").Split(".jd1")[0]);
        (string timeUnit, Declaration declared) = AstropyTimes.Declare(entry as Dictionary<string, object?> ?? []);
        string unit = Text("unit").Length > 0 ? Text("unit") : timeUnit;
        return (unit, declared with { IsSinglePrecision = Text("datatype") == "float32" });
    }

    private static RawTable Spaced(SourceFile file, string[] lines, int first, Reading reading)
    {
        var rows = new List<RawRow>();
        for (int i = first; i < lines.Length; i++)
        {
            if (lines[i].AsSpan().Trim() is [] or ['#', ..])
                continue;
            int start = i;
            for (bool isOpen = EndsInQuotes(lines[i], false); isOpen; isOpen = EndsInQuotes(lines[i], true))
            {
                if (++i == lines.Length)
                    throw file.Damage("ECSV file", $"the quotation mark on line {start + 1} is never closed");
            }

            rows.Add(new RawRow(start + 1, AlignedText.SplitWords(string.Join('\n', lines[start..(i + 1)]))));
        }

        int width = rows[0].Cells.Length;
        RawTable.EnforceSize(file, width, rows.Count - 1);
        if (rows.FindIndex(row => row.Cells.Length != width) is >= 0 and var misfit)
        {
            throw new InputException(
                $"{file.Path}, line {rows[misfit].Line}: this ECSV row has {rows[misfit].Cells.Length} cells under {width} "
                    + $"column names. Quote text with spaces, and write \"\" in empty cells."
            );
        }

        bool LooksLikeRow(ReadOnlySpan<char> line) =>
            AlignedText.SplitWords(line.ToString()).Length == width
            || AlignedText.SplitWords(line.TrimStart("# ").ToString()).Length == width;
        DelimitedText.NoteCommentedRows(file, string.Join('\n', lines[first..]), first + 1, LooksLikeRow, reading);
        return new RawTable(file.Path, ' ', rows[0], rows[1..]);
    }

    // Whether a quoted cell is still open at the end of a line. A quotation mark inside a word opens nothing.
    private static bool EndsInQuotes(string line, bool isOpen)
    {
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] != '"')
                continue;
            if (isOpen && i + 1 < line.Length && line[i + 1] == '"')
                i++;
            else
                isOpen = !isOpen && (i == 0 || line[i - 1] is ' ' or '\t');
        }

        return isOpen;
    }

    // An ordered map is written as a list of mappings.
    private static IEnumerable<Dictionary<string, object?>> Mappings(object? node) =>
        (node as List<object?> ?? [node]).OfType<Dictionary<string, object?>>();

    private static object? ParseYaml(SourceFile file, string yaml)
    {
        if (yaml.Length > Limits.HeaderLength)
        {
            throw file.Refusal(
                $"its ECSV header is longer than the limit of {Limits.HeaderLength.Grouped()} characters. Remove "
                    + "metadata that is not needed."
            );
        }

        try
        {
            var parser = new Parser(new StringReader(yaml));
            parser.Consume<StreamStart>();
            return parser.TryConsume<DocumentStart>(out _) ? ParseNode(file, parser, 0) : null;
        }
        catch (Exception error)
            when (error is YamlException or InvalidOperationException or ArgumentException or FormatException or OverflowException
            )
        {
            throw file.Refusal($"its ECSV header is not valid YAML ({error.Message.TrimEnd('.')}). Write it again with astropy.");
        }
    }

    // Built from events, so that nesting is bounded and aliases, which nothing here needs, are never expanded.
    private static object? ParseNode(SourceFile file, Parser parser, int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw file.Refusal(
                $"its ECSV header is nested deeper than the limit of {Limits.Nesting}. Remove metadata that is not needed."
            );
        }

        switch (parser.Consume<ParsingEvent>())
        {
            case Scalar scalar:
                return scalar.Value;
            case SequenceStart:
                var items = new List<object?>();
                while (!parser.TryConsume<SequenceEnd>(out _))
                    items.Add(ParseNode(file, parser, depth + 1));
                return items;
            case MappingStart:
                var entries = new Dictionary<string, object?>();
                while (!parser.TryConsume<MappingEnd>(out _))
                    entries[ParseNode(file, parser, depth + 1) as string ?? ""] = ParseNode(file, parser, depth + 1);
                return entries;
            default:
                return null;
        }
    }
}
