using System.Globalization;

namespace FrbBayes.Files.Priors;

internal enum TokenKind
{
    Name,
    Number,
    Text,
    Symbol,
    EndOfStatement,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Line, int Column);

/// <summary>Splits a prior file into the few kinds of Python token that bilby's syntax uses.</summary>
internal static class PriorTokens
{
    /// <summary>The statements, each ending in its own end token. A line break inside brackets ends none.</summary>
    public static IEnumerable<List<Token>> Statements(string text)
    {
        var statement = new List<Token>();
        int depth = 0;
        foreach ((int index, string line) in text.Split('\n').Index())
        {
            foreach (Token token in OfLine(line, index + 1))
            {
                depth += token is { Kind: TokenKind.Symbol, Text: "(" } ? 1 : 0;
                depth -= token is { Kind: TokenKind.Symbol, Text: ")" } ? 1 : 0;
                if (token.Kind != TokenKind.EndOfStatement)
                {
                    statement.Add(token);
                }
                else if (statement.Count > 0 && depth <= 0)
                {
                    yield return [.. statement, token];
                    statement = [];
                    depth = 0;
                }
            }
        }

        if (statement.Count > 0)
            yield return [.. statement, statement[^1] with { Kind = TokenKind.EndOfStatement, Text = "" }];
    }

    public static double Value(Token number) => double.Parse(number.Text, NumberStyles.Float, CultureInfo.InvariantCulture);

    private static IEnumerable<Token> OfLine(string line, int number)
    {
        int at = 0;
        while (at < line.Length && line[at] != '#')
        {
            int start = at;
            char c = line[at++];
            void Skip(Func<char, bool> belongs)
            {
                while (at < line.Length && belongs(line[at]))
                    at++;
            }

            if (c is '\'' or '"' or '‘' or '“' || (c is 'r' or 'R' && at < line.Length && line[at] is '\'' or '"'))
            {
                char quote = c switch
                {
                    '‘' => '’',
                    '“' => '”',
                    'r' or 'R' => line[at++],
                    _ => c,
                };
                Skip(next => next != quote);
                yield return new Token(
                    at++ < line.Length ? TokenKind.Text : TokenKind.Symbol,
                    line[start..Math.Min(at, line.Length)],
                    number,
                    start + 1
                );
            }
            else if (char.IsAsciiDigit(c) || c == '.')
            {
                Skip(next =>
                    char.IsAsciiLetterOrDigit(next)
                    || next is '.' or '_'
                    || (next is '+' or '-' or '−' && line[at - 1] is 'e' or 'E')
                );
                string digits = line[start..at].Replace("_", "").Replace('−', '-');
                bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
                yield return new Token(isNumber ? TokenKind.Number : TokenKind.Symbol, digits, number, start + 1);
            }
            else if (char.IsLetter(c) || c == '_')
            {
                Skip(next => char.IsLetterOrDigit(next) || next is '_' or '.');
                yield return new Token(TokenKind.Name, line[start..at], number, start + 1);
            }
            else if (!char.IsWhiteSpace(c))
            {
                at += c == '*' && at < line.Length && line[at] == '*' ? 1 : 0;
                yield return new Token(
                    c == ';' ? TokenKind.EndOfStatement : TokenKind.Symbol,
                    c is '−' or '–' ? "-" : line[start..at],
                    number,
                    start + 1
                );
            }
        }

        yield return new Token(TokenKind.EndOfStatement, "", number, at + 1);
    }
}
