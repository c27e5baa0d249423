namespace FrbBayes.Files.Tables;

/// <summary>How surely a header means its column. Of two that mean the same, the surer may put the other aside.</summary>
internal enum Claim
{
    Loose,
    Synonym,
    Standard,
    Renamed,
}

/// <summary>One of a table's headers, and what it is taken to mean.</summary>
/// <param name="Position">Of its cells in a row.</param>
/// <param name="Name">As the file has it.</param>
/// <param name="Meaning">The same, unless the user or the reader has given it another.</param>
/// <param name="Header">The meaning taken apart; null if it is none of the schema's columns.</param>
/// <param name="Claim">How surely.</param>
internal sealed record Heading(int Position, string Name, string Meaning, Header? Header, Claim Claim)
{
    public bool IsIgnored => Meaning != Name && Meaning.Equals(ColumnMap.Ignore, StringComparison.OrdinalIgnoreCase);

    public static Heading[] Match(string[] names, Schema schema)
    {
        Renaming?[] renamings = schema.Map.Apply(names, schema);
        var headings = new Heading[names.Length];
        foreach ((int position, string name) in names.Index())
        {
            string meaning = renamings[position]?.Ours ?? schema.Meanings.GetValueOrDefault(name, name);
            var header = Header.Parse(meaning, schema);
            headings[position] = new Heading(position, name, meaning, header, ClaimOf(name, header, renamings[position]));
        }

        return headings;
    }

    public bool Means(Column column) => Header?.Named.Contains(column) == true;

    private static Claim ClaimOf(string name, Header? header, Renaming? renaming)
    {
        if (header is null)
            return Claim.Synonym;
        if (renaming is not null)
            return Claim.Renamed;
        if (header.Named.Any(column => string.Equals(name, column.Key, StringComparison.OrdinalIgnoreCase)))
            return Claim.Standard;
        return header.IsLoose || header.Named[0].IsLooselyCalled(name) ? Claim.Loose : Claim.Synonym;
    }
}
