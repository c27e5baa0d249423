using System.Text.RegularExpressions;
using FrbBayes.Files.Data;
using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files;

/// <summary>Reads a table in any format, with a column for each parameter and a row for each point.</summary>
public static partial class PointFiles
{
    /// <summary>Each column's values. A name that starts with a dot, as .chain does in draws.csv, is no parameter's.</summary>
    public static IReadOnlyDictionary<string, double[]> Read(string path)
    {
        var reading = new Reading();
        RawTable table = TableFormats.Read(DataSources.Open(path), new WantedPoints(), reading);
        DecimalMark mark = table.Rows.SelectMany(row => row.Cells).Aggregate(DecimalMark.Unknown, (seen, cell) =>
            seen | CellText.Evidence(cell)
        );
        mark = table.Delimiter == ';' ? mark : DecimalMark.Point;
        double Number(RawRow row, int k)
        {
            double? number = CellText.Number(row[k], mark, out _);
            if (number is null || row.Cells.Skip(table.Header.Cells.Length).Any(cell => cell.Length > 0))
            {
                reading.Problems.Add(
                    $"{table.Place}, {table.RowWord} {row.Line}, column {table.Header[k].Quoted()}: give one plain number under "
                        + "each name."
                );
            }

            return number ?? double.NaN;
        }

        // Unnamed, a first column is pandas' or R's index, and an empty one comes of a separator at each line's end.
        bool IsParameter((int Index, string Item) column) =>
            column.Item.Length > 0
                ? !column.Item.StartsWith('.')
                : column.Index > 0 && table.Rows.Any(row => row[column.Index].Length > 0);
        var columns = new OrderedDictionary<string, double[]>();
        foreach ((int k, string name) in table.Header.Cells.Index().Where(IsParameter))
        {
            if (table.Units?.ElementAtOrDefault(k) is { Length: > 0 } unit)
                reading.Problems.Add($"{table.Place}: {name.Quoted()} is in {unit}. Give plain numbers, in its own unit.");
            if (!columns.TryAdd(name, [.. table.Rows.Select(row => Number(row, k))]))
                reading.Problems.Add($"{table.Place}: two columns are called {name.Quoted()}. Keep one.");
        }

        // Results follow the order of the rows, so none may go missing.
        reading.Problems.AddRange(reading.Notes.Where(note => note.Kind == WarningKind.Doubt).Select(note => note.Message));
        reading.Problems.ThrowIfAny();
        return columns;
    }

    [GeneratedRegex(@"^\.?[A-Za-z]\w*$")]
    private static partial Regex ParameterName();

    private sealed class WantedPoints : IWantedTable
    {
        public string Name => "points";

        public IEnumerable<string> Examples => ["a", "b"];

        public int Score(IEnumerable<string> cells) => cells.Count(cell => ParameterName().IsMatch(cell));

        public CellKind KindOf(string header) => ParameterName().IsMatch(header) ? CellKind.Number : CellKind.Unknown;
    }
}
