namespace FrbBayes.Files.Tables;

/// <summary>A header taken apart into a known name and, perhaps, a unit.</summary>
/// <param name="Named">The columns that go by the name; the unit chooses among them.</param>
/// <param name="Unit">The unit that follows the name.</param>
/// <param name="Remark">Text in brackets that is not a unit.</param>
internal sealed record Header(Column[] Named, Unit? Unit, string? Remark)
{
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
            if (length == words.Length)
                return new Header(named, null, null);

            // Only brackets can give a plain number a unit: n_days is another column, not n.
            Unit? unit = Unit.Spelt(string.Concat(words[(words[length] == "in" ? length + 1 : length)..]));
            if (unit is not null && named.Any(column => column.Dimension == unit.Dimension) && words[length] != "1")
                return new Header(named, unit, null);
        }

        int bracket = text.IndexOfAny(['(', '[', '{']);
        if (bracket > 0 && Called(HeaderWords.Of(text[..bracket]), schema) is { Length: > 0 } remarked)
        {
            return Unit.Named(text[bracket..]) is { } unit
                ? new Header(remarked, unit, null)
                : new Header(remarked, null, text[bracket..]);
        }

        return null;
    }

    private static Column[] Called(string[] words, Schema schema)
    {
        string letters = string.Concat(words);
        return Array.FindAll(schema.Columns, column => column.IsCalled(letters));
    }
}
