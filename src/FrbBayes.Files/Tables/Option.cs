using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>Headers as they are typed in an option, and as messages offer them for typing.</summary>
internal static class Option
{
    /// <summary>
    /// Whether a typed name means a header. Case and punctuation do not matter, and its brackets may be left off.
    /// </summary>
    public static bool IsName(string typed, string header)
    {
        string key = ColumnText.Key(Names.Decomposed(typed));
        header = Names.Decomposed(header);
        return typed == header
            || (key.Length > 0 && (key == ColumnText.Key(header) || key == ColumnText.Key(header.Split('(', '[')[0])));
    }

    public static string Quote(string value) =>
        value.All(c => char.IsAsciiLetterOrDigit(c) || "_=.:-/".Contains(c)) ? value : $"'{value.Replace("'", @"'\''")}'";

    public static string Listed(IEnumerable<string> headers) =>
        Prose.List(headers.Where(header => header.Length > 0).Distinct().Select(Prose.Quoted), 80);
}
