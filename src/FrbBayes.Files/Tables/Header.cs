using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>A header taken apart into a known name and, perhaps, a unit.</summary>
/// <param name="Name">Its letters, without the unit.</param>
/// <param name="Named">The columns that go by the name; the unit chooses among them.</param>
/// <param name="Unit">The unit that follows the name.</param>
/// <param name="Remark">Text in brackets that is not a unit.</param>
internal sealed record Header(string Name, Column[] Named, Unit? Unit, string? Remark)
{
    private static readonly string[] TimeForms = ["mjd", "jd", "hjd", "iso", "isot", "unix"];

    /// <summary>Whether words had to be set aside to find the name.</summary>
    public bool IsLoose { get; init; }

    public static Header? Parse(string text, Schema schema)
    {
        if (text.Length > 100)
            return null;

        // The longest name wins, so that flux_err_jy is not the flux in a unit "err_jy".
        string[] words = HeaderWords.Of(text);
        if (words is ["hours" or "days"])
            words = ["time", words[0]];
        for (int length = Math.Min(words.Length, 8); length > 0; length--)
        {
            Column[] named = Called(words[..length], schema);
            if (named.Length == 0)
                continue;
            string name = string.Concat(words[..length]);
            if (length == words.Length)
                return new Header(name, named, null, null);

            // Only brackets can give a plain number a unit: n_days is another column, not n.
            Unit? unit = Unit.Spelt(string.Concat(words[(words[length] == "in" ? length + 1 : length)..]));
            if (unit is not null && named.Any(column => column.Takes(unit)) && words[length] != "1")
                return new Header(name, named, AsCased(unit, text, named), null);
        }

        int bracket = text.IndexOfAny(['(', '[', '{']);
        if (bracket > 0 && Called(HeaderWords.Of(text[..bracket]), schema) is { Length: > 0 } remarked)
        {
            var unit = Unit.Named(text[bracket..]);
            string name = string.Concat(HeaderWords.Of(text[..bracket]));
            return new Header(name, remarked, unit, unit is null ? text[bracket..] : null);
        }

        return AsInstant(words, schema);
    }

    /// <summary>The unit in brackets, or as a suffix, on a header whose name is not known.</summary>
    public static Unit? UnitAtEnd(string text, Column[] named)
    {
        if (text.LastIndexOfAny(['(', '[']) is > 0 and var bracket && Unit.Named(text[bracket..]) is { } bracketed)
            return bracketed;
        string[] words = HeaderWords.Of(text);
        for (int start = 1; start < words.Length; start++)
        {
            if (
                Unit.Spelt(string.Concat(words[start..])) is { Dimension: > Dimension.Number } unit
                && named.Any(column => column.Takes(unit))
            )
            {
                return AsCased(unit, text, named);
            }
        }

        return null;
    }

    // Such as toa_tdb, "UT start" or plain BJD. Tables often have several, so these give way to a plainer name.
    private static Header? AsInstant(string[] words, Schema schema)
    {
        static bool NamesClock(string word) => TimeForms.Contains(word) || TimeScale.IsWord(word);
        string[] rest = Array.FindAll(words, word => !NamesClock(word));
        if (rest is [_, .., var last] && Unit.Spelt(last)?.Dimension == Dimension.Time)
            rest = rest[..^1];
        if (rest.Length == words.Length)
            return null;
        Column[] named = Array.FindAll(Called(rest.Length > 0 ? rest : ["time"], schema), column => column.IsInstant);
        return named.Length > 0 ? new Header(string.Concat(rest), named, null, null) { IsLoose = true } : null;
    }

    // Where Every Word Has A Capital, the Ms of a pulse width or a fluence is still the millisecond.
    private static Unit AsCased(Unit unit, string text, Column[] named)
    {
        bool isTitle = text.Split(' ', '_', '(', '[').All(word => word is not [var first, ..] || !char.IsLower(first));
        bool isBrief = named.Any(column => column.Key.EndsWith("ms", StringComparison.Ordinal));
        unit = unit.WithMega(text, "MJy");
        return isTitle && isBrief ? unit : unit.WithMega(text, "Ms");
    }

    private static Column[] Called(string[] words, Schema schema)
    {
        string letters = string.Concat(words);
        return Array.FindAll(schema.Columns, column => column.IsCalled(letters));
    }
}
