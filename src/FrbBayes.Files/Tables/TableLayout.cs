using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>Where a known column lies, and the unit that it is written in.</summary>
internal sealed record Placement(int Position, string Header, Unit? Unit, bool IsRenamed)
{
    /// <summary>The column, if any, that gives each row's unit.</summary>
    public int? UnitPosition { get; init; }
}

/// <summary>Matches a table's headers to a schema's columns.</summary>
internal sealed class TableLayout
{
    private static readonly string[] RemarkKeys = ["note", "comment", "remark"];
    private readonly RawTable raw;
    private readonly Schema schema;
    private readonly Reading reading;
    private readonly HashSet<Column> refused = [];
    private readonly List<string> interpreted = [];
    private readonly Dictionary<Column, Claim> claims = [];

    public TableLayout(RawTable raw, Schema schema, Reading reading)
    {
        this.raw = raw;
        this.schema = schema;
        this.reading = reading;
        Rows = raw.Rows.FindAll(row => !row.IsRule && !row.Cells.AsSpan().SequenceEqual(raw.Header.Cells));
        string[] units = raw.Units ?? [];
        if (Rows.Count > 0 && UnitsRow.Is([.. Rows[0].Cells.Where((_, i) => !IsUnitColumn(raw.Header[i]))]))
        {
            units = Rows[0].Cells;
            Rows.RemoveAt(0);
        }

        bool hasIndex = RawTable.HasUnnamedIndex(raw.Header, Rows);
        Names = hasIndex ? ["", .. raw.Header.Cells] : raw.Header.Cells;
        Width = Array.FindLastIndex(Names, name => name.Length > 0) + 1;
        Renaming?[] renamings = schema.Map.Apply(Names, schema);
        string[] meanings =
        [
            .. Names.Select((name, i) => renamings[i]?.Ours ?? (schema.NotMeant.Contains(name) ? ColumnMap.Ignore : name)),
        ];
        Header?[] headers = Array.ConvertAll(meanings, meaning => Header.Parse(meaning, schema));
        units = Align(hasIndex && units.Length < Names.Length ? ["", .. units] : units, headers);

        Claim[] strengths = [.. Names.Select((name, i) => ClaimOf(name, headers[i], renamings[i]))];
        foreach (int i in Enumerable.Range(0, Names.Length).OrderByDescending(i => strengths[i]))
        {
            if (headers[i] is not { } header || !TryPlace(i, header, units[i], strengths[i]))
                Keep(i, mayBeMisspelt: meanings[i] == Names[i] && headers[i] is null);
        }

        if (Known.Count > 1)
            SkipRowsWithoutValues();
        CheckShortRows();
        foreach (int position in Others.Values.Where(position => ColumnText.Key(Names[position]).Contains("unit")))
            NoteUnusedUnits(position);
        if (interpreted.Count > 0)
            reading.Note("interpreted-header", $"{raw.Place}: read {string.Join(", ", interpreted)}.");
    }

    /// <summary>How surely a header means its column. Of two that mean the same, the surer may put the other aside.</summary>
    private enum Claim
    {
        Loose,
        Synonym,
        Standard,
        Renamed,
    }

    /// <summary>The headers as the file has them, one for each cell of a row.</summary>
    public string[] Names { get; }

    public List<RawRow> Rows { get; }

    /// <summary>The number of cells up to the last named column.</summary>
    public int Width { get; }

    public Dictionary<Column, Placement> Known { get; } = [];

    /// <summary>The columns without a meaning to the reader, by key.</summary>
    public OrderedDictionary<string, int> Others { get; } = [];

    /// <summary>Whether the column is there, even if its unit was refused.</summary>
    public bool Mentions(Column column) => Known.ContainsKey(column) || refused.Contains(column);

    private static Claim ClaimOf(string name, Header? header, Renaming? renaming)
    {
        if (header is null)
            return Claim.Synonym;
        if (renaming is not null)
            return Claim.Renamed;
        if (header.Named.Any(column => string.Equals(name, column.Key, StringComparison.OrdinalIgnoreCase)))
            return Claim.Standard;
        return header.Named[0].IsLooselyCalled(name) ? Claim.Loose : Claim.Synonym;
    }

    // A row that holds nothing but an index or a remark is blank, as far as the model goes. One with more may be a burst.
    private void SkipRowsWithoutValues()
    {
        int[] used = [.. Known.Values.Select(place => place.Position)];
        bool IsEmpty(RawRow row) => Array.TrueForAll(used, position => row[position].Length == 0);
        string lines = Lines(Rows.Where(row => IsEmpty(row) && Others.Values.Any(at => at > 0 && row[at].Length > 0)));
        Rows.RemoveAll(IsEmpty);
        if (lines.Length > 0)
        {
            reading.Note(
                "skipped-rows",
                $"{raw.Place}: skipped {raw.RowWord} {lines}, where every column that is read is empty. If such a row is a "
                    + "burst, count it in its survey's n."
            );
        }
    }

    // A row may leave off its last cells, but one that has lost a cell in the middle looks just the same.
    private void CheckShortRows()
    {
        List<RawRow> shortRows = Rows.FindAll(row => row.Cells.Length < Width);
        if (shortRows.Count == 0 || Known.Count == 0)
            return;
        int lastUsed = Known.Values.Max(place => place.Position);
        int[] unnamed = [.. Enumerable.Range(1, lastUsed).Where(position => Names[position].Length == 0)];
        string shifted = Lines(shortRows.Where(row => unnamed.Any(position => row[position].Length > 0)));
        if (raw.Delimiter == '\t' && shifted.Length > 0)
        {
            reading.Problems.Add(
                $"{raw.Place}, {raw.RowWord} {shifted}: there are fewer tabs than in the header, so the cells may be under the "
                    + "wrong names. Put exactly one tab between cells, or save the table as CSV."
            );
            return;
        }

        int[] others = [.. Others.Where(other => !RemarkKeys.Contains(other.Key.TrimEnd('s'))).Select(other => other.Value)];
        string lines = Lines(shortRows.Where(row => others.Any(position => position >= row.Cells.Length)));
        if (lines.Length > 0)
        {
            reading.Note(
                "short-rows",
                $"{raw.Place}: there are fewer cells than column names in {raw.RowWord} {lines}, and the last were taken as "
                    + "empty. If one in the middle is missing, the rest are under the wrong names. Give each row all its cells."
            );
        }
    }

    // A column called unit or flux_unit, beside a flux_jy that has its unit in its header.
    private void NoteUnusedUnits(int position)
    {
        string stem = ColumnText.Key(Names[position]).Split("unit")[0];
        Unit[] units = [.. Rows.Select(row => row[position]).Distinct().Select(Unit.Named).OfType<Unit>()];
        foreach (Placement place in Known.Values.Where(place => place.UnitPosition is null))
        {
            Unit? other = Array.Find(units, unit => unit.Dimension == place.Unit?.Dimension && unit.Size != place.Unit.Size);
            if (other is not null && ColumnText.Key(place.Header).StartsWith(stem, StringComparison.Ordinal))
            {
                reading.Note(
                    "unused-units",
                    $"{raw.Place}: all of {place.Header.Quoted()} was read in {place.Unit!.Symbol}, though "
                        + $"{Names[position].Quoted()} has {other.Symbol}. If that is its unit, convert those rows."
                );
            }
        }
    }

    private static string Lines(IEnumerable<RawRow> rows) => Prose.List(rows.Select(row => $"{row.Line}"));

    // Text parted by spaces drops the empty cells, and then the units go in order to the columns that need one, if the
    // numbers agree.
    private string[] Align(string[] units, Header?[] headers)
    {
        if (raw.Delimiter != ' ' || units.Length == headers.Length)
            return [.. headers.Select((_, i) => i < units.Length ? units[i] : "")];
        var known = new Queue<string>(units.Where(unit => Unit.Named(unit) is not null));
        bool hasRatio = known.Any(unit => Unit.Named(unit)!.Dimension == Dimension.Number && unit != "1");
        bool Needs(Header? header) => header?.Named[0] is { } column && (column.NeedsUnit || (hasRatio && column.IsRatio));
        bool agree = known.Count == headers.Count(Needs);
        return [.. headers.Select(header => agree && Needs(header) ? known.Dequeue() : "")];
    }

    // False if the header is to be just another column.
    private bool TryPlace(int position, Header header, string unitText, Claim claim)
    {
        string name = Names[position];
        int? unitPosition = UnitColumnOf(name);
        if (unitText.Length == 0 && header.Unit is null && unitPosition is { } at)
            unitText = Rows.Select(row => row[at]).FirstOrDefault(cell => !CellText.IsMissing(cell)) ?? "";
        var read = new ColumnReading(name, header, unitText, claim == Claim.Renamed);
        Column column = read.Column ?? header.Named[0];
        if (claims.TryGetValue(column, out Claim earlier) && YieldsTo(earlier, claim, column))
            return false;

        string? problem = read.Problem;
        if (problem is null && Known.TryGetValue(column, out Placement? other))
        {
            problem =
                $"it means the same as {other.Header.Quoted()}. Remove or rename one of them, or add "
                    + $"{new Renaming(name, ColumnMap.Ignore)}";
        }

        if (problem is not null)
        {
            string found = refused.Count == 0 && read.Column is null ? $" The columns found are {Option.Listed(Names)}." : "";
            refused.UnionWith(header.Named);
            reading.Problems.Add($"{raw.HeaderPlace}, column {name.Quoted()}: {problem}.{found}");
            return true;
        }

        claims[column] = claim;
        Known[column] = new Placement(position, name, read.Unit, claim == Claim.Renamed) { UnitPosition = unitPosition };
        bool isPlain = claim == Claim.Renamed || (claim == Claim.Standard && (read.Unit?.Size ?? 1) == column.UnitSize);
        if (!isPlain || read.PassedOver is not null)
            interpreted.Add(read.ToString());
        return true;
    }

    // Beside a column that has the standard name, a text synonym such as "reference" is just another column.
    private static bool YieldsTo(Claim earlier, Claim claim, Column column) =>
        (earlier == Claim.Renamed && claim != Claim.Renamed)
        || (earlier > claim && column.Dimension == Dimension.Text)
        || (claim == Claim.Loose && column.IsLabel);

    // TNS gives units in a column of their own, such as DM-Units or flux_unit.
    private static bool IsUnitColumn(string name) =>
        $"_{ColumnText.Key(name)}".TrimEnd('s').EndsWith("_unit", StringComparison.Ordinal);

    private int? UnitColumnOf(string name)
    {
        string stem = ColumnText.Key(name) + "_unit";
        int position = Array.FindIndex(Names, other =>
            other.Length > name.Length && ColumnText.Key(other).TrimEnd('s') == stem
        );
        return position >= 0 ? position : null;
    }

    private void Keep(int position, bool mayBeMisspelt)
    {
        string name = Names[position];
        string key = ColumnText.Key(name);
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
        IEnumerable<string> keys = schema.Columns.Select(column => column.Key).Where(known => known.Length > 3);
        string? meant = Spelling.Closest(key, keys, key.Length > 8 ? 2 : 1)
            ?? Array
                .Find(schema.Columns, column =>
                    column.NeedsUnit && column.Stem.Length > 2 && key.StartsWith(column.Stem + "_", StringComparison.Ordinal)
                )
                ?.Key;
        if (meant is not null && mayBeMisspelt && !IsUnitColumn(name))
        {
            reading.Note(
                "unused-column",
                $"{raw.Place}: the column {name.Quoted()} was not taken for {meant}. If it is that, rename it or use --map."
            );
        }
    }
}
