namespace FrbBayes.Files.Tables;

/// <summary>A column that a reader knows.</summary>
/// <param name="key">Its standard header, which ends in the unit that its values are converted to.</param>
/// <param name="dimension">What it measures.</param>
/// <param name="synonyms">Other names for it, without units or punctuation, parted by spaces.</param>
internal sealed class Column(string key, Dimension dimension, string synonyms = "")
{
    public string Key => key;

    public Dimension Dimension => dimension;

    public bool NeedsUnit => dimension > Dimension.Number;

    /// <summary>Whether a cell may hold several values.</summary>
    public bool IsList { get; init; }

    /// <summary>The standard header without its unit.</summary>
    public string Stem { get; } = dimension > Dimension.Number ? key[..key.LastIndexOf('_')] : key;

    public double UnitSize { get; } = dimension > Dimension.Number ? Unit.Spelt(key[(key.LastIndexOf('_') + 1)..])!.Size : 1;

    private string[] Synonyms { get; } = synonyms.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public bool IsCalled(string letters) => Synonyms.Contains(letters) || Stem.Replace("_", "") == letters;
}

/// <summary>The columns of one kind of table.</summary>
/// <param name="Name">What the table is called, in messages and as a sheet of a workbook.</param>
/// <param name="Columns">Those that have a meaning. Others are kept as text.</param>
internal sealed record Schema(string Name, params Column[] Columns)
{
    /// <summary>How many of a row's cells read as headers.</summary>
    public int Score(IEnumerable<string> cells) =>
        cells.Take(Sources.Limits.Columns).Select(cell => Header.Parse(cell, this)?.Named[0]).OfType<Column>().Distinct().Count();
}
