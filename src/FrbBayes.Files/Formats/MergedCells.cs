using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>A block of cells that show as one. Lines count from 1 and columns from 0, and the ends are included.</summary>
internal readonly record struct Merge(int Top, int Left, int Bottom, int Right);

/// <summary>A sheet's rows as they look, with the value of each merged block in every cell that it covers.</summary>
internal sealed class MergedCells
{
    private const int TallestHeader = 4;
    private readonly List<RawRow> stored;
    private readonly List<Merge> merges;

    public MergedCells(SourceFile file, List<RawRow> stored, List<Merge> merges)
    {
        this.stored = stored;
        this.merges = merges;
        Shown = merges.Count == 0 ? stored : stored.ConvertAll(row => row with { Cells = [.. row.Cells] });
        int[] lines = [.. stored.Select(row => row.Line)];
        long covered = 0;
        foreach (Merge merge in merges.Where(merge => merge.Left >= 0))
        {
            int top = Array.BinarySearch(lines, merge.Top);
            for (int i = top; i >= 0 && i < lines.Length && lines[i] <= merge.Bottom; i++)
            {
                int end = Math.Min(merge.Right + 1, Shown[i].Cells.Length);
                for (int column = merge.Left; column < end; column++)
                    Shown[i].Cells[column] = stored[top][merge.Left];
                covered += Math.Max(end - merge.Left, 1);
                if (covered > Limits.Cells)
                    throw file.Damage("workbook", "its merged cells overlap");
            }
        }
    }

    public List<RawRow> Shown { get; }

    /// <summary>Where a number that was merged over several cells has been given to each, such as E3.</summary>
    public List<string> SharedNumbers { get; } = [];

    /// <summary>The header that has row <paramref name="index"/> in it, and the rows below that header.</summary>
    public (RawRow Header, List<RawRow> Rows) Split(int index, IWantedTable wanted)
    {
        int first = index;
        int last = index;
        while (first > 0 && index - first < TallestHeader && AreOneHeader(first - 1, !IsTitle(first - 1, index)))
            first--;
        while (last + 1 < Shown.Count && last - first < TallestHeader && AreOneHeader(last, last == index))
            last++;
        RawRow header =
            first == last ? stored[index] : stored[index] with { Cells = StackedHeader.Join(Shown[first..(last + 1)], wanted) };
        if (merges.Count == 0)
            return (header, stored[(last + 1)..]);

        CellKind[] kinds = Array.ConvertAll(header.Cells, wanted.KindOf);
        var rows = new List<RawRow>();
        for (int i = last + 1; i < Shown.Count; i++)
            rows.Add(Filled(i, header, kinds));
        return (header, rows);
    }

    // Two rows are one header if a cell spans both, or if the upper one heads groups of columns.
    private bool AreOneHeader(int upper, bool mayHeadGroups)
    {
        RawRow above = Shown[upper];
        RawRow below = Shown[upper + 1];
        return below.Line == above.Line + 1
            && merges.Any(merge =>
                (merge.Top <= above.Line && merge.Bottom >= below.Line)
                || (mayHeadGroups && merge.Top == above.Line && merge.Right > merge.Left)
            )
            && !above.HasNumber
            && !below.HasNumber;
    }

    // A title runs across the whole table.
    private bool IsTitle(int index, int header) =>
        Shown[header].Cells.Index().Where(name => name.Item.Length > 0).DistinctBy(name => Shown[index][name.Index]).Count() == 1;

    private RawRow Filled(int index, RawRow header, CellKind[] kinds)
    {
        RawRow own = stored[index];
        RawRow shown = Shown[index];

        // A row with nothing of its own in the model's columns is the second line of the entry above it.
        if (!kinds.Where((kind, column) => kind != CellKind.Unknown && own[column].Length > 0).Any())
            return own;
        string[] cells = [.. own.Cells];
        for (int column = 0; column < Math.Min(cells.Length, kinds.Length); column++)
        {
            bool isFromLeft = column > 0 && shown[column - 1] == shown[column] && Shown[index - 1][column] != shown[column];
            bool isNumber = RawRow.IsNumber(shown[column]);
            if (cells[column] == shown[column] || header[column].Length == 0 || (isFromLeft && !isNumber))
                continue;
            cells[column] = shown[column];
            if (isNumber && kinds[column] != CellKind.Unknown)
                SharedNumbers.Add(Sheet.Address(own.Line, column));
        }

        return own with
        {
            Cells = cells,
        };
    }
}
