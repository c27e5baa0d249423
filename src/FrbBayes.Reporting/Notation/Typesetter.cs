using System.Text.RegularExpressions;

namespace FrbBayes.Reporting.Notation;

/// <summary>Finds the parameters, minus signs, exponents and powers of ten in text that was written for a terminal.</summary>
/// <param name="symbols">What each parameter is set as.</param>
/// <param name="parameters">The names to look for.</param>
internal sealed partial class Typesetter(Symbols symbols, IReadOnlyCollection<string> parameters)
{
    /// <summary>Marks a name that could pass for an ordinary word, such as scatter, as a parameter's.</summary>
    public static string Marked(string name) => $"`{name}`";

    public Formula Set(string text)
    {
        List<Run> runs = [];
        int done = 0;
        foreach (Match token in Token().Matches(text))
        {
            if (Meaning(token, text) is not { } meaning)
                continue;
            runs.Add(new Run(text[done..token.Index]));
            runs.AddRange(meaning.Runs);
            done = token.Index + token.Length;
        }

        runs.Add(new Run(text[done..]));
        return new Formula([.. runs.Where(run => run.Text.Length > 0)]);
    }

    // A name that is also a word counts only where no sentence would put that word.
    private static bool StandsAsName(string name, string before, string after)
    {
        bool opensLine = before.Length == 0 || before.EndsWith('\n');
        return name.Contains('_')
            || (name.Length == 1 && name != "a")
            || (name == "a" && after.StartsWith(" is ", StringComparison.Ordinal))
            || after.StartsWith(" = ", StringComparison.Ordinal)
            || (opensLine && (after is "" or [':' or '\n', ..] || after.StartsWith(" in ", StringComparison.Ordinal)));
    }

    private Formula? Meaning(Match token, string text)
    {
        if (token.Value == "-")
            return "−";
        if (token.Groups["power"].Success)
        {
            string mantissa = token.Groups["mantissa"].Value;
            string sign = token.Groups["sign"].Value == "-" ? "−" : "";
            return (mantissa == "1" ? "10" : $"{mantissa}×10") + Formula.Raised(sign + token.Groups["power"].Value);
        }

        string name = token.Groups["name"].Value;
        if (!parameters.Contains(name))
            return null;
        if (token.Value[0] == '^')
            return Formula.Raised(token.Groups["sign"].Value + symbols.Of(name));
        bool isName = token.Value[0] == '`' || StandsAsName(name, text[..token.Index], text[(token.Index + token.Length)..]);
        return isName ? symbols.Of(name) : null;
    }

    [GeneratedRegex(
        """
        (?<![\w.]) (?<mantissa>[0-9](\.[0-9]+)?) [eE] (?<sign>[+-]?) 0* (?<power>[0-9]+) \b   # 1E-06
        | \^ (?<sign>−?) (?<name>\w+)                                                         # flux^−b
        | (?<=^|[\s(]) - (?=[0-9∞])
        | ` (?<name>[^`]+) `
        | (?<name>\w+)
        """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token();
}
