using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;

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
    public string? Name(Column column) => Cell(column) is { Length: > 0 } cell ? AsName(cell) : null;

    public static string AsName(string cell) => SpreadsheetText.Unescape(Plain(cell));

    public string? Text(Column column) => Has(column) ? Name(column) : null;

    public double? Number(Column column, Allowed allowed)
    {
        if (!Has(column))
            return null;
        var written = WrittenValue.Of(Cell(column));
        if (RefusesSharedPower(column, written))
            return null;
        if (written.Error is not null)
        {
            Table.Reading.Note(
                "ignored-error",
                $"{Table.Raw.Place}: the ± errors in {Header(column)} are not part of the model, and were left out."
            );
        }

        return Convert(column, written.Value, allowed);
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
        var written = WrittenValue.Of(text);
        if (RefusesSharedPower(column, written))
            return null;
        if (written.Value is ['<' or '≤', ..])
        {
            Refuse(column, "an upper limit is not a detection. Remove the row, or give the measured value");
            return null;
        }

        if (Convert(column, written.Value.TrimStart('>', '≥', '≳', '=', ' '), Allowed.Positive) is not { } flux)
            return null;
        double? error = written.Error is null ? null : Convert(column, written.Error, Allowed.NotNegative);
        if (written.OtherError is not null)
        {
            error = (error + Convert(column, written.OtherError, Allowed.NotNegative)) / 2;
            Table.Reading.Note(
                "asymmetric-error",
                $"{Table.Raw.Place}: where {Header(column)} has an upper and a lower error, their mean was taken."
            );
        }

        return new Measurement(flux, error, written.Value.AsSpan().ContainsAny(">≥≳"));
    }

    /// <summary>The other columns' cells, with numbers in one form. Missing values and sentinels are left out.</summary>
    public IReadOnlyDictionary<string, string> Others()
    {
        var cells = new Dictionary<string, string>(Table.Layout.Others.Count);
        foreach ((string key, int position) in Table.Layout.Others)
        {
            string cell = Raw[position];
            bool isPercent = Table.Raw.Delimiter == RawTable.Workbook && cell.EndsWith('%');
            double? number = CellText.Number(isPercent ? cell[..^1] : cell, MarkFor(cell), out bool isAmbiguous);
            number = isPercent ? CellText.FromPercent(number) : number;
            if (!CellText.IsMissing(cell) && !(number is { } value && CellText.IsSentinel(value)))
                cells[key] = number?.Exact() ?? (isAmbiguous ? $"{cell} (ambiguous)" : AsName(cell));
        }

        return cells.Count > 0 ? cells : ColumnText.None;
    }

    public void Refuse(Column column, string problem) =>
        Table.Reading.Problems.Add(
            $"{Place}, column {Header(column)}: "
                + $"{(Cell(column) is { Length: > 0 } cell ? cell.Quoted() : "the cell is empty")}: {problem}."
        );

    public void Refuse(string problem) => Table.Reading.Problems.Add($"{Place}: {problem}");

    private string Place => $"{Table.Raw.Place}, {Table.Raw.RowWord} {Raw.Line}{(Subject is null ? "" : $" ({Subject})")}";

    private static string Plain(string cell) =>
        System.Text.Ascii.IsValid(cell) ? cell : RawTable.Tidy(string.Concat(cell.Select(c => char.IsWhiteSpace(c) ? ' ' : c)));

    private string Header(Column column) => (Table.Layout.Known.GetValueOrDefault(column)?.Header ?? column.Key).Quoted();

    // Without other evidence a point is a decimal point, except among semicolons, where it often groups thousands.
    private DecimalMark MarkFor(string text) =>
        Table.Mark == DecimalMark.Unknown && Table.Raw.Delimiter != ';' && !text.Contains(',') ? DecimalMark.Point : Table.Mark;

    private Unit? UnitOf(Column column)
    {
        Placement place = Table.Layout.Known[column];
        if (place.UnitPosition is not { } position || CellText.IsMissing(Raw[position]))
            return place.Unit;
        return Unit.Named(Raw[position]);
    }

    // In 1.2 ± 0.1 × 10³ the power may belong to both numbers, or to the error alone.
    private bool RefusesSharedPower(Column column, WrittenValue written)
    {
        static bool HasPower(string? number) => number?.AsSpan().IndexOfAny("×x*·") >= 0;
        if (!HasPower(written.Error) || HasPower(written.Value))
            return false;
        Refuse(column, "its power of ten may be the value's too. Write the value and its error each in full");
        return true;
    }

    private double? Convert(Column column, string text, Allowed allowed)
    {
        // A cell's own percent sign stands in for any in the header.
        bool isPercent = column.Dimension == Dimension.Number && text.EndsWith('%');
        text = isPercent ? text[..^1].TrimEnd() : text;
        Unit? unit = UnitOf(column);
        DecimalMark mark = MarkFor(text);
        double? number = CellText.Number(text, mark, out bool isAmbiguous);

        // A null of the beam, in decibels.
        if (unit?.IsDecibel == true && text.Equals("-inf", StringComparison.OrdinalIgnoreCase))
            number = double.NegativeInfinity;
        if (isAmbiguous)
        {
            return Refused(
                column,
                "its mark may be a decimal mark or may group thousands. Write it without grouping, or with more or fewer than "
                    + "three decimals"
            );
        }

        if (!column.Takes(unit))
            return Refused(column, "the unit given in this row is not one for this column. Correct it");
        if (number is not { } written)
            return Refused(column, "this is not a number. Write a plain number, with its unit in the header");

        double value = isPercent ? CellText.FromPercent(written)!.Value : unit?.Convert(written, column.UnitSize) ?? written;
        if (!double.IsFinite(value))
            return Refused(column, "the value must be finite. Correct it, or leave the cell empty");
        if (CellText.IsSentinel(written) && (!text.Contains('e') || Math.Abs(written) > 1e19))
        {
            return Refused(
                column,
                "this looks like a catalogue's code for no value. Leave the cell empty or, if it is real, write it with an "
                    + "exponent"
            );
        }

        if (!allowed.Test(value))
            return Refused(column, $"the value must be {allowed.Description}. Correct it");
        if (text.Contains(mark == DecimalMark.Comma ? '.' : ',') && CellText.Evidence(text) == DecimalMark.Unknown)
        {
            Table.Reading.Note(
                "thousands",
                $"{Table.Raw.Place}: the {(mark == DecimalMark.Comma ? "point" : "comma")} in {Header(column)} was read as "
                    + $"grouping thousands, since other cells have a decimal {(mark == DecimalMark.Comma ? "comma" : "point")}."
            );
        }

        return value;
    }

    private double? Refused(Column column, string problem)
    {
        Refuse(column, problem);
        return null;
    }
}
