using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>
/// Where a known column lies, and what its values must be multiplied and divided by to reach its standard unit.
/// </summary>
internal sealed record Placement(int Position, string Header, double UnitSize);

/// <summary>Matches a table's headers to a schema's columns and units. A unit is never guessed.</summary>
internal sealed class TableLayout
{
    private readonly RawTable raw;
    private readonly Reading reading;
    private readonly HashSet<Column> refused = [];

    public TableLayout(RawTable raw, Schema schema, Reading reading)
    {
        (this.raw, this.reading) = (raw, reading);
        Rows = raw.Rows.FindAll(row => !row.IsRule && !row.Cells.AsSpan().SequenceEqual(raw.Header.Cells));
        string[]? units = raw.Units;
        if (Rows.Count > 0 && UnitsRow.Is(Rows[0].Cells))
            (units, Rows) = (Rows[0].Cells, Rows[1..]);

        string[] names = HasUnnamedIndex(raw.Header, Rows) ? ["", .. raw.Header.Cells] : raw.Header.Cells;
        Header?[] headers = Array.ConvertAll(names, name => Header.Parse(name, schema));
        units = UnitsRow.Align(
            names.Length > raw.Header.Cells.Length && units?.Length < names.Length ? ["", .. units] : units ?? [],
            headers,
            raw.Delimiter
        );
        Width = Array.FindLastIndex(names, name => name.Length > 0) + 1;

        var interpreted = new List<string>();
        foreach (
            (int i, string name) in names
                .Index()
                .OrderBy(pair => headers[pair.Index] is { } header && IsStandard(pair.Item, header) ? 0 : 1)
        )
        {
            if (headers[i] is not { } header || IsSpare(name, header))
                Keep(i, name, schema);
            else if (Place(i, name, header, units[i]) is { } how)
                interpreted.Add(how);
        }

        // A row that holds nothing but an index or a remark is blank, as far as the model goes.
        int[] used = [.. Known.Values.Select(place => place.Position)];
        if (used.Length > 1)
            Rows.RemoveAll(row => Array.TrueForAll(used, position => row[position].Length == 0));
        if (interpreted.Count > 0)
            reading.Note("interpreted-header", $"{raw.Place}: read {string.Join(", ", interpreted)}.");
    }

    public List<RawRow> Rows { get; }

    /// <summary>The number of cells up to the last named column.</summary>
    public int Width { get; }

    public Dictionary<Column, Placement> Known { get; } = [];

    /// <summary>The columns without a meaning to the reader, by key.</summary>
    public OrderedDictionary<string, int> Others { get; } = [];

    /// <summary>Whether the rows start with the numbers that R writes without a header.</summary>
    public static bool HasUnnamedIndex(RawRow header, IReadOnlyList<RawRow> rows) =>
        rows.Count > 0
        && header.Cells is [{ Length: > 0 }, ..]
        && rows.All(row => row.Cells.Length == header.Cells.Length + 1 && int.TryParse(row[0], out _))
        && rows.Any(row => row.Cells[^1].Length > 0)
        && rows.Select((row, i) => row[0] == $"{i + 1}" || row[0] == $"{i}").All(inOrder => inOrder);

    /// <summary>Whether the column is there, even if its unit was refused.</summary>
    public bool Mentions(Column column) => Known.ContainsKey(column) || refused.Contains(column);

    private static bool IsStandard(string name, Header header) =>
        header.Named.Any(column => string.Equals(name, column.Key, StringComparison.OrdinalIgnoreCase));

    // Beside a column that has the standard name, a text synonym such as "reference" is just another column.
    private bool IsSpare(string name, Header header) =>
        header.Named[0] is { Dimension: Dimension.Text } column
        && Known.TryGetValue(column, out Placement? taken)
        && !IsStandard(name, header)
        && IsStandard(taken.Header, header);

    private void Keep(int position, string name, Schema schema)
    {
        string key = SurveyColumns.Key(name);
        if (key.Length == 0 || key.StartsWith("unnamed_", StringComparison.Ordinal))
            return;
        if (!Others.TryAdd(key, position))
        {
            reading.Note(
                "unused-column",
                $"{raw.Place}: two columns are called {name.Quoted()}, and only the first was read. Rename one."
            );
        }

        // A misspelt optional column would otherwise change the result without a word.
        string? meant = Spelling.Closest(
            key,
            schema.Columns.Select(column => column.Key).Where(known => known.Length > 3),
            key.Length > 8 ? 2 : 1
        )
            ?? schema
                .Columns.FirstOrDefault(column =>
                    column.NeedsUnit && column.Stem.Length > 2 && key.StartsWith(column.Stem + "_", StringComparison.Ordinal)
                )
                ?.Key;
        if (meant is not null)
        {
            reading.Note(
                "unused-column",
                $"{raw.Place}: the column {name.Quoted()} was not taken for {meant}. If it is that, rename it."
            );
        }
    }

    // Returns how the header was read, if that is worth saying.
    private string? Place(int position, string name, Header header, string unitText)
    {
        Column first = header.Named[0];
        bool hasUnitText = first.Dimension != Dimension.Text && !CellText.IsMissing(unitText.Trim('(', ')', '[', ']', ' '));
        Unit? apart = hasUnitText ? Unit.Named(unitText) : null,
            unit = header.Unit ?? apart;
        Column? column =
            first.Dimension == Dimension.Text
                ? first
                : header.Named.FirstOrDefault(named => named.Dimension == (unit?.Dimension ?? Dimension.Number));
        string allowed = first.NeedsUnit
            ? string.Join(", ", header.Named.Select(named => Unit.Examples(named.Dimension)))
            : "none, or %";
        string? problem =
            first.Dimension != Dimension.Text
            && (header.Remark ?? (hasUnitText && apart is null && first.NeedsUnit ? unitText : null)) is { } unknown
                ? $"its unit {unknown.Quoted()} is not known. The units for it are {allowed}"
            : apart is not null && apart != unit
                ? $"its header says {unit!.Symbol}, and its unit is also given as {apart.Symbol}. Keep the right one"
            : column is null && unit is null
                ? $"it has no unit, and a unit is never guessed. Name it like {first.Key}, or add the unit in brackets: {allowed}"
            : column is null ? $"{unit!.Symbol} is not a unit for it. The units for it are {allowed}"
            : Known.TryGetValue(column, out Placement? other)
                ? $"it means the same as {other.Header.Quoted()}. Remove or rename one of them"
            : null;
        if (problem is not null)
        {
            refused.UnionWith(header.Named);
            reading.Problems.Add($"{raw.Place}, line {raw.Header.Line}, column {name.Quoted()}: {problem}.");
            return null;
        }

        Known[column!] = new Placement(position, name, column!.Dimension == Dimension.Text ? 1 : unit?.Size ?? 1);
        return IsStandard(name, header) ? null : $"{name.Quoted()} as {column.Stem}{(unit is null ? "" : $" in {unit.Symbol}")}";
    }
}
