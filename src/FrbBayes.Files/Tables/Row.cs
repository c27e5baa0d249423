namespace FrbBayes.Files.Tables;

/// <summary>A value that may be a lower limit, or carry an error.</summary>
internal readonly record struct Measurement(double Value, double? Error, bool IsLowerLimit);

/// <summary>One row's cells as values in standard units. A bad cell is reported with its place and reads as null.</summary>
internal readonly record struct Row(Table Table, RawRow Raw)
{
    /// <summary>What the row describes, to name in messages.</summary>
    public string? Subject { get; init; }

    public string Cell(Column column) => Table.Layout.Known.TryGetValue(column, out Placement? place) ? Raw[place.Position] : "";

    public bool Has(Column column) => !CellText.IsMissing(Cell(column));

    /// <summary>A name: anything but an empty cell. Spreadsheet escapes and the kind of space do not matter.</summary>
    public string? Name(Column column) => Cell(column) is { Length: > 0 } cell ? SpreadsheetText.Unescape(Plain(cell)) : null;

    public string? Text(Column column) => Has(column) ? Name(column) : null;

    public double? Number(Column column, Allowed allowed)
    {
        if (!Has(column))
            return null;
        (string value, string? error) = CellText.SplitError(Cell(column));
        if (error is not null)
        {
            Table.Reading.Note(
                "ignored-error",
                $"{Table.Raw.Place}: the ± errors in {Header(column)} are not part of the model, and were left out."
            );
        }

        return Convert(column, value, allowed);
    }

    public double? Required(Column column, Allowed allowed, string cure = "Fill it in")
    {
        if (!Has(column))
            Refuse(column, $"a value is needed here. {cure}");
        return Number(column, allowed);
    }

    /// <summary>A flux: "0.4", "0.4 ± 0.1" or ">30".</summary>
    public Measurement? Measure(Column column, string text)
    {
        if (text.StartsWith('<') || text.StartsWith('≤'))
        {
            Refuse(column, "an upper limit is not a detection. Remove the row, or give the measured value");
            return null;
        }

        string bare = text.TrimStart('>', '≥', '≳', '=', ' ');
        (string value, string? error) = CellText.SplitError(bare);
        return Convert(column, value, Allowed.Positive) is { } flux
            ? new Measurement(
                flux,
                error is null ? null : Convert(column, error, Allowed.NotNegative),
                text[0] is '>' or '≥' or '≳'
            )
            : null;
    }

    /// <summary>The other columns' cells, with numbers in one form. Missing values and sentinels are left out.</summary>
    public IReadOnlyDictionary<string, string> Others()
    {
        var cells = new Dictionary<string, string>(Table.Layout.Others.Count);
        foreach ((string key, int position) in Table.Layout.Others)
        {
            string cell = Raw[position];
            double? number = CellText.Number(cell, MarkFor(cell), out bool isAmbiguous);
            if (!CellText.IsMissing(cell) && !(number is { } value && CellText.IsSentinel(value)))
                cells[key] = number?.Exact() ?? (isAmbiguous ? $"{cell} (ambiguous)" : SpreadsheetText.Unescape(Plain(cell)));
        }

        return cells.Count > 0 ? cells : SurveyColumns.None;
    }

    public void Refuse(Column column, string problem) =>
        Table.Reading.Problems.Add(
            $"{Place}, column {Header(column)}: "
                + $"{(Cell(column) is { Length: > 0 } cell ? cell.Quoted() : "the cell is empty")}: {problem}."
        );

    public void Refuse(string problem) => Table.Reading.Problems.Add($"{Place}: {problem}");

    private string Place => $"{Table.Raw.Place}, line {Raw.Line}{(Subject is null ? "" : $" ({Subject})")}";

    private static string Plain(string cell) =>
        System.Text.Ascii.IsValid(cell) ? cell : RawTable.Tidy(string.Concat(cell.Select(c => char.IsWhiteSpace(c) ? ' ' : c)));

    private string Header(Column column) => (Table.Layout.Known.GetValueOrDefault(column)?.Header ?? column.Key).Quoted();

    // Without other evidence a point is a decimal point, except among semicolons, where it often groups thousands.
    private DecimalMark MarkFor(string text) =>
        Table.Mark == DecimalMark.Unknown && Table.Raw.Delimiter != ';' && !text.Contains(',') ? DecimalMark.Point : Table.Mark;

    private double? Convert(Column column, string text, Allowed allowed)
    {
        DecimalMark mark = MarkFor(text);
        double? written = CellText.Number(text, mark, out bool isAmbiguous);
        double size = Table.Layout.Known[column].UnitSize,
            value = size == column.UnitSize ? written ?? 0 : written * size / column.UnitSize ?? 0;
        string? problem =
            isAmbiguous
                ? "its mark may be a decimal mark or may group thousands. Write it without grouping, or with more or fewer "
                    + "than three decimals"
            : written is null ? "this is not a number. Write a plain number, with its unit in the header"
            : !double.IsFinite(value) ? "the value must be finite. Correct it, or leave the cell empty"
            : CellText.IsSentinel(written.Value) && !text.Contains('e') | Math.Abs(written.Value) > 1e19
                ? "this looks like a catalogue's code for no value. Leave the cell empty or, if it is real, write it with an "
                    + "exponent"
            : !allowed.Test(value) ? $"the value must be {allowed.Description}. Correct it"
            : null;
        if (problem is not null)
        {
            Refuse(column, problem);
        }
        else if (text.Contains(mark == DecimalMark.Comma ? '.' : ',') && CellText.Evidence(text) == DecimalMark.Unknown)
        {
            Table.Reading.Note(
                "thousands",
                $"{Table.Raw.Place}: the {(mark == DecimalMark.Comma ? "point" : "comma")} in {Header(column)} was read as "
                    + $"grouping thousands, since other cells have a decimal {(mark == DecimalMark.Comma ? "comma" : "point")}."
            );
        }

        return problem is null ? value : null;
    }
}
