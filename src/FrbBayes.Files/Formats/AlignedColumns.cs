namespace FrbBayes.Files.Formats;

/// <summary>Columns of text, as shown by strips that are blank from the header down to the last row.</summary>
internal sealed class AlignedColumns(string[] lines, int[] starts)
{
    /// <summary>Whether every cell starts or ends exactly where its header does.</summary>
    public bool AreFlush =>
        Enumerable
            .Range(0, starts.Length)
            .All(column =>
                Ink(lines[0], column) is not { } name
                || lines.All(line => Ink(line, column) is not { } cell || cell.Start == name.Start || cell.End == name.End)
            );

    /// <summary>The columns between wide strips, and then those between any.</summary>
    public static IEnumerable<AlignedColumns> Find(string[] lines)
    {
        if (lines.Any(line => line.Contains('\t')))
            yield break;
        var inked = new bool[lines.Max(line => line.Length) + 1];
        foreach (string line in lines)
        {
            for (int i = 0; i < line.Length; i++)
                inked[i] |= line[i] != ' ';
        }

        foreach (int leastGap in (int[])[2, 1])
        {
            if (Starts(lines, inked, leastGap) is { Length: > 1 } starts)
                yield return new AlignedColumns(lines, starts);
        }
    }

    public string[] Cut(string line) => [.. starts.Select((_, column) => AlignedText.Unquote(Strip(line, column)))];

    /// <summary>
    /// Whether someone lined the rows up. Without padding, rows of equal length leave blank strips by chance, and a short first
    /// cell then moves every value one column to the left.
    /// </summary>
    public bool AreDeliberate(RawRow[] rows)
    {
        static bool IsPadded(string line) => line.Trim().Contains("  ");
        if (lines.Skip(1).Any(IsPadded))
            return true;
        return AreFlush && (IsPadded(lines[0]) || !LeaveANameUnused(rows));
    }

    public bool LeaveANameUnused(RawRow[] rows) =>
        Cut(lines[0]).Where((name, column) => name.Length > 0 && rows.All(row => row[column].Length == 0)).Any();

    // A run of text without a header above it belongs to the column before, or at the left to the one after.
    private static int[] Starts(string[] lines, bool[] inked, int leastGap)
    {
        var starts = new List<int>();
        for (int start = 0, end; start < lines[0].Length; start = end + 1)
        {
            end = Array.IndexOf(inked, false, start);
            ReadOnlySpan<char> name = lines[0].AsSpan(start, Math.Min(end, lines[0].Length) - start).Trim();
            bool isIndex =
                starts.Count == 0
                && end > start
                && lines.Skip(1).All(line => line.Take(end).All(c => c == ' ' || char.IsAsciiDigit(c)));
            bool isApart = start < leastGap || !inked[start - leastGap] || starts.Count == 0;
            bool isUnit = name is ['(' or '[', ..] || IsInBrackets(lines[0], start);
            if ((isApart && !name.IsEmpty && !isUnit) || isIndex)
                starts.Add(starts.Count == 0 ? 0 : start);
        }

        return [.. starts];
    }

    // As the ms of (Jy ms) is.
    private static bool IsInBrackets(string header, int at)
    {
        ReadOnlySpan<char> rest = header.AsSpan(at, Math.Min(30, header.Length - at));
        int next = rest.IndexOfAny("()[]");
        return at > 0 && next >= 0 && rest[next] is ')' or ']';
    }

    private string Strip(string line, int column)
    {
        int end = column + 1 < starts.Length ? starts[column + 1] : line.Length;
        return line[Math.Min(starts[column], line.Length)..Math.Min(end, line.Length)];
    }

    private (int Start, int End)? Ink(string line, int column)
    {
        string strip = Strip(line, column);
        return string.IsNullOrWhiteSpace(strip) ? null : (strip.Length - strip.TrimStart().Length, strip.TrimEnd().Length);
    }
}
