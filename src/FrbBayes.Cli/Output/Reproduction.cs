using System.CommandLine;
using System.CommandLine.Parsing;

namespace FrbBayes.Cli.Output;

/// <summary>The command that gives a result again.</summary>
internal static class Reproduction
{
    // These do not affect the result, and leaving them out keeps a report's bytes from depending on them.
    private static readonly string[] Incidental = ["--threads", "--out", "--seed", "--json-file"];
    private static readonly string[] IncidentalSwitches = ["--json", "--timing"];

    public static string Command(ParseResult parsed, long seed)
    {
        IReadOnlyList<Token> tokens = parsed.Tokens;
        bool IsOption(int i, string[] names) => i >= 0 && tokens[i].Type == TokenType.Option && names.Contains(tokens[i].Value);
        IEnumerable<string> words = tokens
            .Where((_, i) => !IsOption(i, Incidental) && !IsOption(i - 1, Incidental) && !IsOption(i, IncidentalSwitches))
            .Select(token => Quote(token.Value));
        return $"frbbayes {string.Join(' ', words)} --seed {seed} --out results";
    }

    private static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=,+:".Contains(c))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";
}
