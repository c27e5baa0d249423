using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>One <c>--map THEIRS=OURS</c>.</summary>
/// <param name="Theirs">A header in a file, perhaps after its table's name and a colon.</param>
/// <param name="Ours">A header that a schema knows, or <see cref="ColumnMap.Ignore"/>.</param>
internal sealed record Renaming(string Theirs, string Ours)
{
    public bool Ignores => Ours.Equals(ColumnMap.Ignore, StringComparison.OrdinalIgnoreCase);

    /// <summary>As it would be typed in a shell.</summary>
    public override string ToString() => $"--map {Option.Quote($"{Theirs}={Ours}")}";
}

/// <summary>The user's names for columns. Each applies in every table that has THEIRS and whose schema knows OURS.</summary>
internal sealed class ColumnMap(IReadOnlyList<Renaming> renamings)
{
    public const string Ignore = "ignore";
    private readonly HashSet<Renaming> used = [];
    private readonly List<string> headersSeen = [];

    public static ColumnMap None => new([]);

    /// <summary>The renaming of a header, without regard to the others in its table.</summary>
    public Renaming? Find(string header, Schema schema) =>
        renamings.Count == 0 ? null : renamings.FirstOrDefault(renaming => Applies(renaming, header, schema));

    /// <summary>The renaming of each of a table's headers.</summary>
    public Renaming?[] Apply(string[] headers, Schema schema)
    {
        var found = new Renaming?[headers.Length];
        headersSeen.AddRange(renamings.Count == 0 ? [] : headers);
        foreach (Renaming renaming in renamings)
        {
            // e_Flux and E_Flux are two columns, so an exact match comes first.
            int exact = Array.IndexOf(headers, TheirsIn(renaming, schema));
            int position = exact >= 0 ? exact : Array.FindIndex(headers, header => Applies(renaming, header, schema));
            if (position < 0 || !Applies(renaming, headers[position], schema) || IsMeantForAnother(renaming, headers, schema))
                continue;
            if (found[position] is { } earlier && earlier != renaming)
                throw new InputException($"{earlier} and {renaming} are about the same column. Keep one.");
            found[position] = renaming;
            used.Add(renaming);
        }

        return found;
    }

    /// <summary>A renaming that did nothing was probably mistyped.</summary>
    public IEnumerable<string> Unused(params Schema[] schemas)
    {
        string[] known = [.. schemas.SelectMany(schema => schema.Columns).Select(column => column.Key).Distinct()];
        foreach (Renaming renaming in renamings.Where(renaming => !used.Contains(renaming)))
        {
            if (!renaming.Ignores && schemas.All(schema => Header.Parse(renaming.Ours, schema) is null))
            {
                yield return $"{renaming}: {renaming.Ours.Quoted()} is not one of our "
                    + $"columns.{Spelling.Suggest(renaming.Ours, known)} After the = give one of {string.Join(", ", known)}, or "
                    + $"{Ignore}.";
            }
            else
            {
                yield return $"{renaming}: no table has a column {renaming.Theirs.Quoted()} to read that way."
                    + $"{Spelling.Suggest(renaming.Theirs, headersSeen)} The columns found are {Option.Listed(headersSeen)}.";
            }
        }
    }

    public override string ToString() => string.Join(' ', renamings);

    private static string TheirsIn(Renaming renaming, Schema schema) =>
        renaming.Theirs.StartsWith(schema.Name + ":", StringComparison.OrdinalIgnoreCase)
            ? renaming.Theirs[(schema.Name.Length + 1)..]
            : renaming.Theirs;

    private static bool Applies(Renaming renaming, string header, Schema schema) =>
        Option.IsName(TheirsIn(renaming, schema), header)
        && (renaming.Ignores || Header.Parse(renaming.Ours, schema) is not null);

    // telescope=survey is for a catalogue, and must not rename the surveys of a table that has both columns.
    private static bool IsMeantForAnother(Renaming renaming, string[] headers, Schema schema) =>
        TheirsIn(renaming, schema) == renaming.Theirs
        && Header.Parse(renaming.Ours, schema)?.Named[0] is { Dimension: Dimension.Text } column
        && column == schema.Columns[0]
        && headers.Contains(column.Key, StringComparer.OrdinalIgnoreCase)
        && !Option.IsName(renaming.Theirs, column.Key);
}
