namespace FrbBayes.Sky.Terms;

/// <summary>
/// Sets of surveys, split into cells that every term treats alike. The likelihood's cost follows the number of cells,
/// which is one for any number of surveys unless groups or a term tell them apart.
/// </summary>
internal sealed class Cells
{
    private readonly List<IReadOnlyList<Survey>> cells = [];
    private readonly List<int> sets = [];

    public Cells(IReadOnlyList<Term> terms, IReadOnlyList<IReadOnlyList<Survey>> surveySets)
    {
        bool areAllApart = terms.Any(term => term.ReadsEverything);
        SetCount = surveySets.Count;
        for (int set = 0; set < SetCount; set++)
        {
            Survey[] timed = [.. surveySets[set].Where(survey => survey.IsTimed)];
            IEnumerable<IReadOnlyList<Survey>> split =
                timed.Length == 1 || areAllApart
                    ? timed.Chunk(1)
                    : timed
                        .GroupBy(survey => terms.SelectMany(term => term.Traits(survey)).ToArray(), TraitComparer.Instance)
                        .Select(alike => alike.ToArray());
            cells.AddRange(split);
            sets.AddRange(Enumerable.Repeat(set, cells.Count - sets.Count));
        }

        SetOf = [.. sets];
        AreSets = sets.SequenceEqual(Enumerable.Range(0, SetCount));
    }

    public int Count => cells.Count;

    public int SetCount { get; }

    /// <summary>The set that each cell came from.</summary>
    public int[] SetOf { get; }

    /// <summary>Whether each set is exactly one cell.</summary>
    public bool AreSets { get; }

    public IReadOnlyList<Survey> this[int cell] => cells[cell];

    /// <summary>A value for each cell, padded with zeros to whole vectors.</summary>
    public double[] Column(Func<IReadOnlyList<Survey>, double> value) => Lanes.Padded(cells.Select(value));

    private sealed class TraitComparer : IEqualityComparer<double[]>
    {
        public static TraitComparer Instance { get; } = new();

        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] traits) => traits.Aggregate(0, HashCode.Combine);
    }
}
