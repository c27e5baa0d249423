using System.Text.RegularExpressions;

namespace FrbBayes.Files.Formats;

/// <summary>Walks through LaTeX source a token or an argument at a time.</summary>
internal sealed partial class LatexCursor(string text)
{
    public int At { get; set; }

    public bool IsDone => At >= text.Length;

    /// <summary>One character, or a command with its backslash.</summary>
    public string Next()
    {
        int start = At++;
        if (text[start] == '\\' && !IsDone && char.IsAsciiLetter(text[At++]))
        {
            while (!IsDone && char.IsAsciiLetter(text[At]))
                At++;
        }

        return text[start..At];
    }

    /// <summary>What is inside the next braces, or else the next token. Braces that never close take the rest.</summary>
    public string Argument()
    {
        SkipSpace();
        if (IsDone || text[At] != '{')
            return IsDone ? "" : Next();
        int start = ++At;
        int depth = 1;
        while (depth > 0 && !IsDone)
        {
            string token = Next();
            depth += token == "{" ? 1 : 0;
            depth -= token == "}" ? 1 : 0;
        }

        return text[start..(depth == 0 ? At - 1 : At)];
    }

    /// <summary>Passes a star, and optional arguments in these brackets. After a space, only a length is one.</summary>
    public void SkipOptions(char open = '[', char close = ']')
    {
        At += !IsDone && text[At] == '*' ? 1 : 0;
        At += open == '[' && !IsDone ? SpaceBeforeLength().Match(text, At).Length : 0;
        while (!IsDone && text[At] == open && text.IndexOf(close, At, Math.Min(100, text.Length - At)) is > 0 and var end)
            At = end + 1;
    }

    public void SkipSpace()
    {
        while (!IsDone && char.IsWhiteSpace(text[At]))
            At++;
    }

    [GeneratedRegex(
        @"\G\s{1,200}\*?(?=\[ *[-+]? *(?:[0-9.,]+ *(?:pt|ex|em|mm|cm|in|bp|pc|dd|cc|sp)"
            + @"|[0-9.,]* *\\[a-zA-Z]+[^\]&]*) *\])"
    )]
    private static partial Regex SpaceBeforeLength();
}
