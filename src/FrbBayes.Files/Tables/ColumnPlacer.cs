using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>Gives each of a schema's columns to the header with the best claim to it, and keeps the rest as text.</summary>
internal sealed class ColumnPlacer(TableLayout layout, RawTable raw, Schema schema, Reading reading)
{
    public void PlaceAll()
    {
        HashSet<Heading> placed = [];
        foreach (Heading heading in layout.Headings.OrderByDescending(heading => heading.Claim))
        {
            if (heading.Header is { } header && TryPlace(heading) && !header.Named[0].IsAlsoKept)
                placed.Add(heading);
        }

        foreach (Heading heading in layout.Headings.Except(placed))
        {
            string key = ColumnText.Key(heading.Name);
            if (key.Length > 0 && !key.StartsWith("unnamed_", StringComparison.Ordinal))
                layout.Others.TryAdd(key, heading.Position);
        }
    }

    // Beside a column that has the standard name, a text synonym such as "reference" is just another column.
    private static bool YieldsTo(Claim earlier, Claim claim, Column column) =>
        (earlier == Claim.Renamed && claim != Claim.Renamed)
        || (earlier > claim && column.Dimension == Dimension.Text)
        || (claim == Claim.Loose && column.IsLabel)
        || column.IsAlsoKept;

    // False if the header is to be just another column.
    private bool TryPlace(Heading heading)
    {
        StatedUnit stated = layout.Units[heading.Position];
        var read = new ColumnReading(heading, stated, canBeLeftOut: schema.CanSpare(heading, layout.Headings));
        Column column = read.Column ?? heading.Header!.Named[0];
        Placement? rival = layout.Known.GetValueOrDefault(column);
        if (rival is not null && YieldsTo(rival.Heading.Claim, heading.Claim, column))
            return false;

        if ((read.Problem ?? SameAs(rival, heading)) is { } problem)
        {
            if (schema.Refinements.Contains(column) && heading.Claim != Claim.Renamed)
            {
                if (!layout.GoesWithIgnored(heading))
                    reading.Note("unused-column", $"{raw.Place}: the column {heading.Name.Quoted()} was not used, as {problem}.");
                return false;
            }

            bool listsColumns = layout.Refused.Count == 0 && read.Column is null;
            string found = listsColumns ? $" The columns found are {Option.Listed(layout.Names)}." : "";
            layout.Refused.UnionWith(heading.Header!.Named);
            reading.Problems.Add($"{raw.HeaderPlace}, column {heading.Name.Quoted()}: {problem}.{found}");
            return true;
        }

        layout.Known[column] = new Placement(heading, stated, read.Unit);
        if (read.IsInterpreted)
            reading.NoteOnce("interpreted-header", raw.Place, read.ToString(), all => $"read {all}.");
        return true;
    }

    // --map cannot tell two headers of one spelling apart. It names the table, since another may need its column of that name.
    private string? SameAs(Placement? rival, Heading heading)
    {
        if (rival is null)
            return null;
        var ignore = new Renaming($"{schema.Name}:{heading.Name}", ColumnMap.Ignore);
        string option = rival.Header == heading.Name ? "" : $", or add {ignore}";
        return $"it means the same as {rival.Header.Quoted()}. Remove or rename one of them{option}";
    }
}
