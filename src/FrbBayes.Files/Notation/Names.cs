using System.Text;

namespace FrbBayes.Files.Notation;

/// <summary>
/// Compares names whatever their case, and whether an accent is part of its letter or follows it (Unicode annex 15). The
/// command runs without ICU, where <see cref="string.Normalize()"/> does nothing, so the decompositions are kept here.
/// </summary>
internal sealed class Names : IEqualityComparer<string>
{
    public static Names Comparer { get; } = new();

    public static bool AreSame(string? first, string? second) => Comparer.Equals(first, second);

    /// <summary>Whether a row of this name sums up the others.</summary>
    public static bool IsTotal(string name) =>
        name.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "SUM" or "GRAND TOTAL";

    /// <summary>Normalisation form D.</summary>
    public static string Decomposed(string name) => Ascii.IsValid(name) ? name : Accents.Decompose(name);

    public bool Equals(string? x, string? y) =>
        x is not null && y is not null && Decomposed(x).Equals(Decomposed(y), StringComparison.OrdinalIgnoreCase);

    public int GetHashCode(string obj) => Decomposed(obj).GetHashCode(StringComparison.OrdinalIgnoreCase);

    // A class of its own, so that only a name outside ASCII loads the table.
    private static class Accents
    {
        private static readonly Dictionary<int, int[]> Parts = [];
        private static readonly Dictionary<int, int> MarkClasses = [];

        static Accents()
        {
            static int Hex(string digits) => Convert.ToInt32(digits, 16);
            using var table = new StreamReader(typeof(Names).Assembly.GetManifestResourceStream("decompositions.txt")!);
            while (table.ReadLine() is { } line)
            {
                foreach (string entry in line.StartsWith('#') ? [] : line.Split(' '))
                {
                    int[] codes = Array.ConvertAll(entry.Split('=', '+', ':'), Hex);
                    if (entry.Contains(':'))
                        MarkClasses[codes[0]] = codes[1];
                    else
                        Parts[codes[0]] = codes[1..];
                }
            }
        }

        public static string Decompose(string name)
        {
            var codes = new List<int>();
            foreach (Rune rune in name.EnumerateRunes())
                codes.AddRange(Parts.GetValueOrDefault(rune.Value) ?? Syllable(rune.Value));

            // The marks after each letter go in the order of their classes.
            var text = new StringBuilder();
            for (int start = 0, end; start < codes.Count; start = end)
            {
                end = start + 1;
                while (end < codes.Count && MarkClasses.ContainsKey(codes[end]))
                    end++;
                foreach (int code in codes[start..end].OrderBy(MarkClasses.GetValueOrDefault))
                    text.Append(char.ConvertFromUtf32(code));
            }

            return text.ToString();
        }

        // Hangul syllables come apart by arithmetic (The Unicode Standard, section 3.12).
        private static int[] Syllable(int code)
        {
            int index = code - 0xAC00;
            if (index is < 0 or >= 11172)
                return [code];
            int[] letters = [0x1100 + index / 588, 0x1161 + index % 588 / 28, 0x11A7 + index % 28];
            return index % 28 == 0 ? letters[..2] : letters;
        }
    }
}
