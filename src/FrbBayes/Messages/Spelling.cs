namespace FrbBayes;

/// <summary>Finds the word that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>" Did you mean 'x'?", or nothing when no word is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        Closest(typed, known, Math.Max(2, typed.Length / 3)) is { } word ? $" Did you mean '{word}'?" : "";

    public static string? Closest(string typed, IEnumerable<string> known, int mostEdits)
    {
        string? best = null;
        foreach (string word in known.Where(word => Math.Abs(word.Length - typed.Length) <= mostEdits && word.Length <= 200))
        {
            int edits = Edits(typed.ToUpperInvariant(), word.ToUpperInvariant());
            if (edits <= mostEdits && edits < Math.Max(word.Length, typed.Length))
            {
                best = word;
                mostEdits = edits - 1;
            }
        }

        return best;
    }

    // Levenshtein distance, with a swap of neighbours counted as one edit.
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
