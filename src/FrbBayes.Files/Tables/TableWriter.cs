using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>Writes CSV that reads back the same, here and in a spreadsheet: numbers in full, and text kept as text.</summary>
internal static class TableWriter
{
    private static readonly CsvConfiguration Configuration = new(CultureInfo.InvariantCulture)
    {
        NewLine = "\n",
        ShouldQuote = cell =>
            cell.Field is { } text && (text.StartsWith('#') || text.Any(c => c is ',' or ';' or '"' or '\n' or '\r' or '\t')),
    };

    /// <summary>Writes the columns that hold anything. A cell is a number, text or null.</summary>
    public static void Write<T>(
        Stream stream,
        IReadOnlyCollection<T> rows,
        params IEnumerable<(string Header, Func<T, object?> Cell)> columns
    )
    {
        (string Header, Func<T, object?> Cell)[] used =
        [
            .. columns.Where((column, i) => (rows.Count == 0 && i < 2) || rows.Any(row => column.Cell(row) is not null)),
        ];
        using var csv = new CsvWriter(new StreamWriter(stream, leaveOpen: true), Configuration);
        Array.ForEach(used, column => csv.WriteField(SpreadsheetText.Escape(column.Header)));
        csv.NextRecord();
        foreach (T row in rows)
        {
            foreach ((_, Func<T, object?> cell) in used)
                csv.WriteField(Text(cell(row)));
            csv.NextRecord();
        }
    }

    private static string Text(object? cell) =>
        cell switch
        {
            null => "",
            double number => CellText.IsSentinel(number)
                ? number.ToString("0.################e0", CultureInfo.InvariantCulture)
                : number.Exact(),
            int whole => Text((double)whole),
            _ => SpreadsheetText.Escape((string)cell),
        };
}
