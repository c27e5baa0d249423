namespace FrbBayes.Files.Formats;

/// <summary>IPAC tables: up to four header lines (names, types, units, nulls), whose bars mark out the columns below.</summary>
internal sealed class IpacFormat : ITableFormat
{
    private const string Name = "IPAC table";

    public bool HasNamedTables => false;

    // Other tables with bars have them in their rows too.
    public bool Holds(TableSource source)
    {
        int headers = 0;
        bool hasTypes = false;
        foreach (ReadOnlySpan<char> line in source.Text.AsSpan().EnumerateLines())
        {
            if (line.IsWhiteSpace() || line[0] == '\\')
                continue;
            if (line[0] != '|' || headers == 4)
                return headers > 0 && !line.Contains('|') && (hasTypes || headers == 1) && line[0] == ' ';
            if (++headers == 2)
                hasTypes = line.ToString().Trim('|', ' ').Split('|').All(IsType);
        }

        return hasTypes;
    }

    public IEnumerable<RawTable> Read(TableSource source)
    {
        string[] lines = source.Text.Split('\n');
        string[] header = [.. lines.Where(line => line.StartsWith('|')).Take(4)];
        int[] bars = [.. Enumerable.Range(0, header[0].Length).Where(at => header[0][at] == '|')];
        RawTable.EnforceSize(source.File, bars.Length, lines.Length);
        if (bars.Length < 2 || header.Any(line => bars.Any(at => at >= line.Length || line[at] != '|')))
            throw source.File.Damage(Name, "the bars of its header lines are not above one another");

        string[] Cells(string line) => [.. bars.Skip(1).Select((end, i) => RawTable.Slice(line, bars[i] + 1, end))];
        string[] noValues = Cells(header.ElementAtOrDefault(3) ?? "");
        var rows = new List<RawRow>();
        foreach ((int index, string line) in lines.Index())
        {
            if (string.IsNullOrWhiteSpace(line) || line[0] == '\\' || header.Contains(line))
                continue;
            if (line.Contains('\t') || line.TrimEnd().Length > bars[^1] || bars.Any(at => at < line.Length && line[at] != ' '))
                throw source.File.Damage(Name, $"the cells of line {index + 1} are not between the bars of its header");
            rows.Add(new RawRow(index + 1, [.. Cells(line).Select((cell, i) => RawTable.WithoutNull(cell, noValues[i]))]));
        }

        string[] names = Array.ConvertAll(Cells(header[0]), name => name.Trim('-'));
        return
        [
            RawTable.Typed(source.File, "", names, Cells(header.ElementAtOrDefault(2) ?? ""), rows) with
            {
                RowWord = "line",
            },
        ];
    }

    // A type may be cut short.
    private static bool IsType(string cell) =>
        cell.Trim(' ', '-') is { Length: > 0 } word
        && Array.Exists(["char", "date", "double", "float", "integer", "long", "real"], type =>
            type.StartsWith(word, StringComparison.OrdinalIgnoreCase)
        );
}
