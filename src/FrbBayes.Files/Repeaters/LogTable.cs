using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;
using static FrbBayes.Files.Repeaters.SourceSchemas;

namespace FrbBayes.Files.Repeaters;

/// <summary>Reads sessions or bursts from an observing log, in which Date and Time depend on their company.</summary>
internal sealed class LogTable
{
    private readonly Grid grid;
    private readonly Heading[] headings;
    private readonly Dictionary<string, string> meanings = [];

    private LogTable(RawTable raw, Schema schema)
    {
        grid = Grid.Of(raw);
        headings = Heading.Match(grid.Names, schema);
    }

    public static Table Read(SourceFile file, Schema schema, Reading reading)
    {
        RawTable raw = TableFormats.Read(file, schema, reading);
        var log = new LogTable(raw, schema);
        if (schema.Columns.Contains(Arrival))
        {
            log.FallBackOnDate(Arrival, Date);
        }
        else
        {
            log.FindStart();
            log.FindEnd();
        }

        return new Table(raw, schema with { Meanings = log.meanings }, reading);
    }

    // Beside a date, Time or UT is when the session began, provided that another column says how long it lasted.
    private void FindStart()
    {
        bool IsClock(Heading heading) =>
            heading.Claim != Claim.Renamed
            && heading.Meaning == heading.Name
            && Header.Parse(heading.Name, Bursts)?.Named[0] == Arrival
            && WrittenTime.Of(grid.Values(heading.Position).FirstOrDefault() ?? "")?.Seconds is not null
            && headings.Any(other => other != heading && (other.Means(Duration) || other.Means(End)));
        if (Find(Start) is null && Find(Date) is not null && Array.FindAll(headings, IsClock) is [var clock])
            meanings[clock.Name] = Start.Key;
        else
            FallBackOnDate(Start, Date);
    }

    // A log may have ends on several clocks. With a duration, none of them is needed.
    private void FindEnd()
    {
        if (!headings.Any(heading => heading.Means(Duration) && !meanings.ContainsKey(heading.Name)))
        {
            FallBackOnDate(End, EndDate);
            return;
        }

        foreach (Heading heading in headings.Where(heading => heading.Means(End) && heading.Claim == Claim.Loose))
            meanings[heading.Name] = ColumnMap.Ignore;
    }

    // A column called Date may hold the time of day too. A workbook gives every bare date the time 00:00.
    private void FallBackOnDate(Column instant, Column date)
    {
        if (Find(instant) is not null || Find(date) is not { } heading)
            return;
        DateOrder order = WrittenTime.OrderOf(grid.Values(heading.Position));
        bool HasTimeOfDay(string cell) => WrittenTime.Of(cell, order) is { Day: not null, Seconds: not (null or 0) };
        if (grid.Values(heading.Position).Any(HasTimeOfDay))
            meanings[heading.Name] = instant.Key;
    }

    private Heading? Find(Column column) => Array.Find(headings, heading => heading.Means(column));
}
