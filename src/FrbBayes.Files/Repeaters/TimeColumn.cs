using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Repeaters;

/// <summary>Reads a column of instants as MJDs, in any format of file, and learns their time scale and their precision.</summary>
internal sealed class TimeColumn
{
    private readonly Table table;
    private readonly Column column;
    private readonly Column date;
    private readonly Placement place;
    private readonly DayCount count;
    private readonly TimeScale stated;
    private readonly DateOrder order;
    private double writtenStepSeconds = double.PositiveInfinity;
    private double singleStepSeconds;
    private bool areAllSingle = true;
    private int longSingles;

    /// <param name="table">One that has the column.</param>
    /// <param name="column">The instants.</param>
    /// <param name="date">Where a time of day finds its date.</param>
    public TimeColumn(Table table, Column column, Column date)
    {
        this.table = table;
        this.column = column;
        this.date = date;
        place = table.Layout.Known[column];
        count = new DayCount(place);
        stated = ScaleOf(place).Or(table.Layout.Known.TryGetValue(date, out Placement? dates) ? ScaleOf(dates) : default);
        IEnumerable<string> cells = table.Layout.Values(place.Position);
        order = WrittenTime.OrderOf(dates is null ? cells : cells.Concat(table.Layout.Values(dates.Position)));

        string? problem = count.ProblemWith(cells.Select(Numbers).OfType<(double, double)>());
        if (stated.Name == "LST")
            problem = "sidereal time does not measure the waits between bursts. Give the times in UTC";
        if (problem is not null)
            table.Reading.Problems.Add($"{table.Raw.HeaderPlace}, column {place.Header.Quoted()}: {problem}.");
    }

    /// <summary>The column and its file, for messages.</summary>
    public string Label => $"{place.Header.Quoted()} in {table.Raw.Place}";

    /// <summary>Those that the times read so far are on.</summary>
    public HashSet<TimeScale> Scales { get; } = [];

    /// <summary>Whether they have, or once had, only 32 bits. Chance makes one such number, but hardly three.</summary>
    public bool IsSinglePrecision => place.Stated.Declared?.IsSinglePrecision == true || (areAllSingle && longSingles >= 3);

    /// <summary>The least difference that they can show.</summary>
    public double StepSeconds =>
        IsSinglePrecision ? singleStepSeconds
        : double.IsFinite(writtenStepSeconds) ? writtenStepSeconds
        : 0;

    /// <summary>Null if refused. A clock without a date is the first such time after <paramref name="after"/>.</summary>
    public double? Mjd(Row row, double? after = null)
    {
        string cell = row.Cell(column);
        if (!row.Has(column))
            return Refused(row, column, "a time is needed here. Fill it in");
        if (Numbers(cell) is var (number, secondPart))
            return FromNumber(row, number, secondPart);
        if (WrittenTime.Of(cell, order) is not { } time)
            return Refused(row, column, NotTime(cell));
        if (time.Seconds is not { } seconds)
            return Refused(row, column, "this date has no time of day. Add it, as in 2019-08-29T13:05:59.25");

        Scales.Add(time.Scale.Or(stated));
        writtenStepSeconds = Math.Min(writtenStepSeconds, time.StepSeconds);
        double dayFraction = seconds / Session.SecondsPerDay;
        if (time.Day is null && !row.Has(date) && after is { } start)
            return Following(start, dayFraction);
        double? mjd = (time.Day ?? DayOf(row)) + dayFraction;
        if (mjd is < 0 or >= SessionRules.LargestMjd)
            return Refused(row, column, "this is outside the range of MJDs. Correct its year");
        return mjd;
    }

    private static TimeScale ScaleOf(Placement place) =>
        TimeScale.In($"{place.Header} {place.Stated.Text}").Or(place.Stated.Declared?.Scale ?? default);

    private static string NotTime(string cell) =>
        WrittenTime.HasYearLast(cell)
            ? "its day, month and year could be either way round. Write the year first and in full, as in 2019-08-29"
            : "this is not a time. Write an MJD, or an ISO time such as 2019-08-29T13:05:59.25";

    private static double? Refused(Row row, Column column, string problem)
    {
        row.Refuse(column, problem);
        return null;
    }

    private double Following(double start, double dayFraction)
    {
        double daysEarly = start - Math.Floor(start) - dayFraction;
        double day = Math.Floor(start) + Math.Ceiling(daysEarly - SessionRules.SlackSeconds / Session.SecondsPerDay);
        if (day > Math.Floor(start))
        {
            string reading = $"{place.Header.Quoted()} as on the next day where it is earlier than the start";
            table.Reading.NoteOnce("interpreted-header", table.Raw.Place, reading, all => $"read {all}.");
        }

        return day + dayFraction;
    }

    private double? DayOf(Row row)
    {
        if (!table.Has(date))
            return Refused(row, column, $"this time of day has no date. Add it, or a column {date.Key}");

        // A workbook's date has the time 00:00.
        return WrittenTime.Of(row.Cell(date), order) is { Day: { } day, Seconds: null or 0 } ? day
            : WrittenTime.HasYearLast(row.Cell(date)) ? Refused(row, date, NotTime(row.Cell(date)))
            : Refused(row, date, "a date is needed here, such as 2019-08-29");
    }

    private (double Number, double SecondPart)? Numbers(string cell)
    {
        DecimalMark mark = table.Mark == DecimalMark.Comma ? DecimalMark.Comma : DecimalMark.Point;
        if (CellText.Number(cell, mark, out _) is { } number)
            return (number, 0);
        bool isPair = place.Stated.Declared?.OriginMjd is not null && cell.AsSpan().Count(';') == 1;
        double?[] parts = isPair ? Array.ConvertAll(cell.Split("; "), ColumnText.Number) : [];
        return parts is [{ } first, { } second] ? (first, second) : null;
    }

    private double? FromNumber(Row row, double number, double secondPart)
    {
        (double? mjd, string? problem) = count.Read(number, secondPart);
        if (problem is not null)
            return Refused(row, column, problem);

        Scales.Add(stated);
        int decimals = DecimalsOf(row.Cell(column));
        writtenStepSeconds = Math.Min(writtenStepSeconds, Math.Pow(10, -decimals) * count.SecondsPerUnit);
        float single = (float)number;
        singleStepSeconds = Math.Max(singleStepSeconds, (MathF.BitIncrement(single) - single) * count.SecondsPerUnit);
        areAllSingle &= single == number && secondPart == 0;
        longSingles += DecimalsOf(number.Exact()) >= 6 ? 1 : 0;
        return mjd;
    }

    // Counted as written, with trailing zeros. An exponent moves the point.
    private static int DecimalsOf(string number)
    {
        string[] parts = number.Split('e', 'E');
        int point = parts[0].LastIndexOfAny(['.', ',']);
        int decimals = point < 0 ? 0 : parts[0].Length - point - 1;
        return decimals - (int)Math.Clamp(ColumnText.Number(parts.ElementAtOrDefault(1)) ?? 0, -99, 99);
    }
}
