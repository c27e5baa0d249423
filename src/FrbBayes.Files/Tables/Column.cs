using FrbBayes.Files.Notation;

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

    /// <summary>Whether it is a ratio of powers, which may be given in decibels.</summary>
    public bool IsRatio { get; init; }

    /// <summary>Whether it only labels its row, so that one of several such columns is as good as another.</summary>
    public bool IsLabel { get; init; }

    /// <summary>Whether it holds dates or times, whose header may also name their form, scale or unit.</summary>
    public bool IsInstant { get; init; }

    /// <summary>Whether it also stays among the further columns, for selection. The first of several such is read.</summary>
    public bool IsAlsoKept { get; init; }

    /// <summary>The letters of the one unit that a plain number in it may be said to have.</summary>
    public string[] OwnUnits { get; init; } = [];

    /// <summary>Those of its synonyms that the docs give, and that need no remark.</summary>
    public string[] PlainSynonyms { get; init; } = [];

    /// <summary>Those of its synonyms that often mean something else, and so give way to any other.</summary>
    public string[] LooseSynonyms { get; init; } = [];

    /// <summary>The standard header without its unit.</summary>
    public string Stem { get; } = dimension > Dimension.Number ? key[..key.LastIndexOf('_')] : key;

    public double UnitSize { get; } = dimension > Dimension.Number ? Unit.Spelt(key[(key.LastIndexOf('_') + 1)..])!.Size : 1;

    private string[] Synonyms { get; } = synonyms.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public bool IsCalled(string letters) =>
        Synonyms.Contains(letters) || LooseSynonyms.Contains(letters) || Stem.Replace("_", "") == letters;

    public bool IsPlainlyCalled(string letters) =>
        IsInstant || PlainSynonyms.Contains(letters) || Stem.Replace("_", "") == letters;

    public bool IsLooselyCalled(string header) =>
        IsLabel || (LooseSynonyms.Length > 0 && LooseSynonyms.Contains(string.Concat(HeaderWords.Of(header))));

    /// <summary>Whether its values can be in this unit, or in none.</summary>
    public bool Takes(Unit? unit) => dimension == (unit?.Dimension ?? Dimension.Number) && (IsRatio || unit?.IsDecibel != true);
}
