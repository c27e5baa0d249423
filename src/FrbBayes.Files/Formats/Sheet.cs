using System.Globalization;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>Lines count from 1, and columns from 0.</summary>
internal readonly record struct CellPlace(int Line, int Column);

/// <summary>A cell whose formula has no value to read.</summary>
/// <param name="Line">From 1.</param>
/// <param name="Column">From 0.</param>
/// <param name="IsUncalculated">
/// Whether it certainly was never calculated, rather than ending in an error or being in doubt.
/// </param>
internal readonly record struct FailedFormula(int Line, int Column, bool IsUncalculated);

/// <summary>A sheet of a workbook of any format, with whatever makes it look other than its cells say.</summary>
internal sealed class Sheet(TableSource source, string name)
{
    public const string InThousands = "in thousands";
    private readonly List<RawRow> rows = [];
    private readonly Dictionary<(int Column, string Text), int> firstLinesShowing = [];
    private readonly HashSet<int> hiddenLines = [];

    public bool IsHidden { get; set; }

    public List<Merge> Merges { get; } = [];

    public HashSet<int> HiddenColumns { get; } = [];

    public List<FailedFormula> FailedFormulas { get; } = [];

    /// <summary>The cells that have a line through them.</summary>
    public HashSet<CellPlace> Struck { get; } = [];

    private string Place => $"{source.File.Path}, sheet {name.Quoted()}";

    /// <summary>A fourth decimal keeps 1.234 from looking like thousands. A percentage keeps its sign.</summary>
    public static string Text(double number, bool isPercent)
    {
        string text = number.Exact();
        if (isPercent && Math.Abs(number) < 1e20)
        {
            decimal exact = decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
            text = (100 * exact).ToString("0.############################", CultureInfo.InvariantCulture);
        }

        return text + (text is [.., '.', _, _, _] ? "0" : "") + (isPercent ? "%" : "");
    }

    public static string Address(int line, int column)
    {
        string letters = "";
        for (int rest = column + 1; rest > 0; rest = (rest - 1) / 26)
            letters = (char)('A' + (rest - 1) % 26) + letters;
        return $"{letters}{line}";
    }

    public void Add(int line, string[] cells, bool isHidden)
    {
        var row = new RawRow(line, cells);
        if (row.IsBlank || (row[0].StartsWith('#') && cells.Skip(1).All(cell => cell.Length == 0)))
            return;
        rows.Add(row);
        if (isHidden)
            hiddenLines.Add(line);
    }

    /// <summary>Takes the text that a number's format shows beside it, which may be a unit or the sign of a limit.</summary>
    public void SeeShownText(CellPlace place, string text)
    {
        if (text.Length > 0)
            firstLinesShowing.TryAdd((place.Column, text.Trim()), place.Line);
    }

    /// <summary>Its header is blank if it holds no table.</summary>
    public RawTable ToTable()
    {
        int width = rows.Count == 0 ? 0 : rows.Max(row => row.Cells.Length);
        RawTable.EnforceSize(source.File, width, rows.Count - 1);
        List<RawRow> padded = rows.ConvertAll(row => row.PaddedTo(width));
        var cells = new MergedCells(source.File, padded, Merges);
        int index = FindHeader(cells.Shown);
        if (index < 0)
            return new RawTable(Place, RawTable.Workbook, new RawRow(1, []), []);

        (RawRow header, List<RawRow> body) = cells.Split(index, source.Wanted);
        var table = new RawTable(Place, RawTable.Workbook, header, body) { Title = name };
        table.NoteRowsAbove(padded[..index], source.Wanted);
        NoteHidden(table);
        NoteFormulas(table);
        NoteStruck(table);
        NoteShownText(table);
        if (cells.SharedNumbers.Count > 0)
        {
            table.Note(
                "merged-cells",
                $"a merged cell's number was given in full to {Prose.List(cells.SharedNumbers)}. If it is a total, split it."
            );
        }

        return table;
    }

    // If no row has a known name, the first above some numbers is the header, so that a refusal can list its columns.
    private int FindHeader(List<RawRow> shown)
    {
        int[] scores = [.. shown.Take(Limits.LinesBeforeHeader).Select(row => source.Wanted.Score(row.Cells))];
        for (int i = 0; i < scores.Length; i++)
            scores[i] = scores[i] == 1 && shown[i].HasNumber ? 0 : scores[i];
        if (scores.Any(score => score > 0))
            return Array.IndexOf(scores, scores.Max());
        return shown.FindIndex(row => row.HasNumber) - 1;
    }

    private bool IsRead(RawTable table, int column) => source.Wanted.Reads(table.Header[column]);

    private void NoteHidden(RawTable table)
    {
        string lines = Prose.List(table.Rows.Where(row => hiddenLines.Contains(row.Line)).Select(row => $"{row.Line}"));
        string columns = Prose.List(
            HiddenColumns.Where(column => IsRead(table, column)).Select(column => table.Header[column].Quoted())
        );
        string[] hidden =
        [
            IsHidden ? "the whole sheet" : "",
            lines.Length > 0 ? $"rows {lines}" : "",
            columns.Length > 0 ? $"columns {columns}" : "",
        ];
        if (string.Join("; ", hidden.Where(part => part.Length > 0)) is { Length: > 0 } parts)
            table.Note("hidden-rows", $"what is hidden or filtered was read like the rest: {parts}. Delete what does not count.");
    }

    private void NoteStruck(RawTable table)
    {
        int[] read = [.. Enumerable.Range(0, table.Header.Cells.Length).Where(column => IsRead(table, column))];
        bool IsStruck(RawRow row) =>
            read.Any(column => row[column].Length > 0 && Struck.Contains(new CellPlace(row.Line, column)));
        string lines = Struck.Count == 0 ? "" : Prose.List(table.Rows.Where(IsStruck).Select(row => $"{row.Line}"));
        if (lines.Length > 0)
            table.Note("struck-rows", $"struck-out text was read like the rest, in rows {lines}. Delete what does not count.");
    }

    private void NoteShownText(RawTable table)
    {
        bool Matters(int column, string text) =>
            text == InThousands
            || text.AsSpan().ContainsAny("<>≤≥")
            || (Unit.Named(text) is not null && !HasUnit(table.Header[column], text));
        string cells = Prose.List(
            firstLinesShowing
                .Where(shown => IsRead(table, shown.Key.Column) && Matters(shown.Key.Column, shown.Key.Text))
                .Select(shown => $"{Address(shown.Value, shown.Key.Column)} ({shown.Key.Text})")
        );
        if (cells.Length > 0)
        {
            table.Note(
                "number-format",
                $"only the stored numbers were read, and not what their format shows, as in {cells}. Type a limit like >30, and "
                    + "give a column one unit, in its header."
            );
        }
    }

    private static bool HasUnit(string header, string unit)
    {
        string[] words = HeaderWords.Of(header);
        Unit? inHeader = words.Select((_, first) => Unit.Spelt(string.Concat(words[first..]))).OfType<Unit>().FirstOrDefault();
        return inHeader == Unit.Named(unit);
    }

    private void NoteFormulas(RawTable table)
    {
        static string Addresses(IEnumerable<FailedFormula> cells) =>
            Prose.List(cells.Select(cell => Address(cell.Line, cell.Column)));
        ILookup<bool, FailedFormula> byNeed = FailedFormulas.ToLookup(cell =>
            cell.IsUncalculated && cell.Line > table.Header.Line && IsRead(table, cell.Column)
        );
        if (byNeed[true].Any())
        {
            table.Problems.Add(
                $"{Place}: the formulas in {Addresses(byNeed[true])} were never calculated, so the file holds no values for "
                    + "them. Open it in a spreadsheet program, recalculate, and save it again."
            );
        }

        if (byNeed[false].Any())
        {
            table.Note(
                "formula-errors",
                $"{Addresses(byNeed[false])} hold a formula's error, or a formula that may never have been calculated, and "
                    + "read as empty or 0. Mend them, and save it again."
            );
        }
    }
}
