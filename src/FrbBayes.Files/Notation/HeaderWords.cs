using System.Text;

namespace FrbBayes.Files.Notation;

/// <summary>Splits a header or a unit into lower-case words, spelling out the symbols that stand for units.</summary>
internal static class HeaderWords
{
    public static string[] Of(string text)
    {
        var spelt = new StringBuilder();
        for (int i = 0; i < text.Length && i < 200; i++)
        {
            char c = text[i];
            bool startsWord = i > 0 && char.IsUpper(c) && char.IsLower(text[i - 1]);
            spelt
                .Append(startsWord ? " " : "")
                .Append(
                    c switch
                    {
                        'µ' or 'μ' or 'Μ' => "u",
                        '°' or 'º' => " deg",
                        '²' => "2",
                        '%' => " percent",
                        '″' or '"' or '”' when InBrackets(text, i) || c == '″' => " arcsec",
                        '′' or '\'' or '’' when InBrackets(text, i) || c == '′' => " arcmin",
                        _ => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c).ToString() : " ",
                    }
                );
        }

        return spelt.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static bool InBrackets(string text, int i) => i > 0 && text[i - 1] is '(' or '[';
}
