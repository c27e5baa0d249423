using System.Text;
using System.Text.RegularExpressions;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>
/// A LaTeX cell as the text that it prints, without footnote marks. A command that is not known stays, so that a number with
/// one is refused rather than guessed at.
/// </summary>
internal static partial class LatexText
{
    private static readonly Dictionary<string, string> Symbols = Table(
        @"\pm=± \times=× \cdot=· \mu=µ \textmu=µ \upmu=µ \micro=µ \circ=° \degr=° \arcdeg=° \deg=deg \textdegree=° \prime=′ "
            + @"\arcmin=′ \arcsec=″ \gt=> \textgreater=> \ge=≥ \geq=≥ \geqslant=≥ \gtrsim=≳ \ga=≳ \lt=< \textless=< \le=≤ \leq=≤ "
            + @"\lesssim=≤ \la=≤ \sim=~ \approx=≈ \textpm=± \textminus=- \textendash=– \textemdash=— \ldots=… \dots=… \cdots=… "
            + @"\textellipsis=… \nodata=… \%=% \&=& \_=_ \#=# \$=$ \{={ \}=} \textbackslash=\ \ss=ß \o=ø \O=Ø \l=ł \L=Ł \aa=å "
            + @"\AA=Å \ae=æ \i=i"
    );
    private static readonly Dictionary<string, string> Accents = Table(
        "\\'=\u0301 \\`=\u0300 \\^=\u0302 \\~=\u0303 \\\"=\u0308 \\.=\u0307 \\c=\u0327 \\v=\u030C \\u=\u0306 \\H=\u030B "
            + "\\r=\u030A"
    );
    private static readonly HashSet<string> Spaces =
    [
        .. @"~ \, \; \: \quad \qquad \\ \newline \thinspace".Split(' '),
        @"\ ",
        "\\\n",
    ];

    // These change only how what follows looks.
    private static readonly HashSet<string> Styles =
    [
        .. (
            @"{ } $ \( \) \! \/ \rm \bf \it \sc \sf \tt \em \bfseries \itshape \small \footnotesize \scriptsize \tiny \centering "
            + @"\hfill \mathrm \mathbf \mathit \mathsf \boldmath \text \textrm \textbf \textit \textsc \texttt \textnormal \emph "
            + @"\underline \mbox \ensuremath \colhead \dcolhead \thead \makecell \shortstack \num \si \unit \left "
            + @"\right \phn \phs \phd \xspace"
        ).Split(' '),
    ];

    // These print nothing that belongs to the cell, and nor does their argument.
    private static readonly HashSet<string> Asides =
    [
        .. (
            @"\tablenotemark \tablefootmark \footnote \tnote \label \phantom \hphantom \vphantom \phm \hspace \vspace \cellcolor "
            + @"\color \textcolor \end"
        ).Split(' '),
    ];

    public static string Plain(string source)
    {
        string text = RawTable.Tidy(Convert(source, 0).Replace("′′", "″"));
        return text.AsSpan().Trim("….· ").IsEmpty ? "" : text;
    }

    private static string Convert(string source, int depth)
    {
        if (depth > Limits.Nesting)
            return source;
        var text = new StringBuilder();
        var cursor = new LatexCursor(source);
        while (!cursor.IsDone)
        {
            string token = cursor.Next();
            if (Symbols.TryGetValue(token, out string? symbol))
            {
                text.Append(symbol);
                if (char.IsAsciiLetter(token[^1]))
                    cursor.SkipSpace();
            }
            else if (Accents.TryGetValue(token, out string? accent))
            {
                text.Append(Convert(cursor.Argument(), depth + 1)).Append(accent);
            }
            else if (token is "^" or @"\textsuperscript")
            {
                text.Append(Raised(Convert(Script(cursor), depth + 1).Trim(), text));
            }
            else if (token == "_")
            {
                string lowered = Convert(Script(cursor), depth + 1).Trim();
                text.Append(lowered is ['-' or '+', ..] ? lowered : "_" + lowered);
            }
            else
            {
                text.Append(
                    Printed(token, cursor, isFirst: text.Length == 0 || (text.Length < 9 && text.ToString().Trim() == ""))
                );
            }
        }

        return text.ToString();
    }

    // In 10^\mathrm{3} the 3 is raised too.
    private static string Script(LatexCursor cursor)
    {
        int start = cursor.At;
        string script = cursor.Argument();
        bool isBare = cursor.At - start == script.Length;
        return isBare && script.Length > 2 && Styles.Contains(script) ? cursor.Argument() : script;
    }

    private static string Printed(string token, LatexCursor cursor, bool isFirst)
    {
        if (Spaces.Contains(token))
            return " ";
        if (token is @"\makecell" or @"\shortstack" or @"\footnotemark")
        {
            cursor.SkipOptions();
            return "";
        }

        // A citation that is the whole cell names its row.
        bool isCitation = token.StartsWith(@"\cite", StringComparison.Ordinal);
        if (!isCitation && !Asides.Contains(token) && token is not (@"\begin" or @"\rule"))
            return Styles.Contains(token) ? "" : token;
        for (int arguments = token is @"\begin" or @"\rule" ? 2 : 1; arguments > 0; arguments--)
        {
            cursor.SkipOptions();
            string argument = cursor.Argument();
            if (isCitation && isFirst)
                return argument;
        }

        return "";
    }

    // An exponent, an upper error, an angle's sign or a word stays, and a footnote's mark goes.
    private static string Raised(string raised, StringBuilder before)
    {
        if ((raised.Length > 0 && raised.All("°′″".Contains)) || raised.StartsWith('+'))
            return raised;
        if (!raised.Any(char.IsAsciiDigit))
            return Word().IsMatch(raised) ? "^" + raised : "";
        string tail = before.ToString(Math.Max(before.Length - 12, 0), Math.Min(before.Length, 12));
        string word = string.Concat(tail.Reverse().TakeWhile(char.IsAsciiLetter).Reverse());
        return word.Length > 2 && raised[0] != '-' && Unit.Named(word) is null ? "" : "^" + raised;
    }

    [GeneratedRegex("^[A-Za-z]{3,}")]
    private static partial Regex Word();

    private static Dictionary<string, string> Table(string pairs) =>
        pairs.Split(' ').Select(pair => pair.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);
}
