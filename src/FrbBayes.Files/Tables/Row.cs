using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>A value that may be a lower limit, or carry an error.</summary>
internal readonly record struct Measurement(double Value, double? Error, bool IsLowerLimit);

/// <summary>One row's cells as values in standard units. A bad cell is reported with its place and reads as null.</summary>
internal readonly record struct Row(Table Table, RawRow Raw)
{
    private const string NotNumber = "this is not a number. Write a plain number, with its unit in the header";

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
        var written = WrittenValue.Of(Cell(column), Table.Mark);
        if (RefusesSharedPower(column, written))
            return null;
        if (written.Error is not null)
            NoteIgnoredError(column);
        return Convert(column, written.Value, allowed);
    }

    public void NoteIgnoredError(Column column) =>
        Note("ignored-error", column, all => $"the ± errors in {all} are not part of the model, and were left out.");

    public double? Required(Column column, Allowed allowed, string cure = "Fill it in")
    {
        if (!Has(column))
            Refuse(column, $"a value is needed here. {cure}");
        return Number(column, allowed);
    }

    /// <summary>A flux: "0.4", "0.4 ± 0.1" or ">30".</summary>
    public Measurement? Measure(Column column, string text)
    {
        var written = WrittenValue.Of(text, Table.Mark);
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
            Note("asymmetric-error", column, all => $"where {all} has an upper and a lower error, their mean was taken.");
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

    private void Note(string code, Column column, Func<string, string> wording) =>
        Table.Reading.NoteOnce(code, Table.Raw.Place, Header(column), wording);

    private string Header(Column column) => (Table.Layout.Known.GetValueOrDefault(column)?.Header ?? column.Key).Quoted();

    // Without other evidence a point is a decimal point, except among semicolons, where it often groups thousands.
    private DecimalMark MarkFor(string text) =>
        Table.Mark == DecimalMark.Unknown && Table.Raw.Delimiter != ';' && !text.Contains(',') ? DecimalMark.Point : Table.Mark;

    private Unit? UnitOf(Column column)
    {
        Placement place = Table.Layout.Known[column];
        if (place.Stated.ColumnPosition is not { } position || CellText.IsMissing(Raw[position]))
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
        if (column.Dimension == Dimension.Time && (number is null || unit!.NeedsColons))
            return Duration(column, text, unit!, allowed);
        if (number is not { } written)
            return Refused(column, NotNumber);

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
            (string grouping, string point) = mark == DecimalMark.Comma ? ("point", "comma") : ("comma", "point");
            Note("thousands", column, all =>
                $"the {grouping} in {all} was read as grouping thousands, since other cells have a decimal {point}."
            );
        }

        return value;
    }

    // A length of time that is no plain number, such as 01:30:00.
    private double? Duration(Column column, string text, Unit unit, Allowed allowed)
    {
        if (DurationText.Seconds(text, unit) / column.UnitSize is { } value)
            return allowed.Test(value) ? value : Refused(column, $"the value must be {allowed.Description}. Correct it");
        if (DurationText.HasColons(text))
        {
            return Refused(
                column,
                "this may start with hours or with minutes. Write it as hh:mm:ss under a header without a unit, or put (hh:mm) "
                    + "or (mm:ss) in the header"
            );
        }

        string notClock = $"this is not a time in {unit.Symbol}, as its column is. Write it so";
        return Refused(column, unit.NeedsColons ? notClock : NotNumber);
    }

    private double? Refused(Column column, string problem)
    {
        Refuse(column, problem);
        return null;
    }
}
