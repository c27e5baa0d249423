using System.Globalization;
using CsvHelper;
using FrbBayes.Reporting;

namespace FrbBayes.Cli.Tests;

/// <summary>A row of a figure's CSV. An empty cell is NaN.</summary>
internal sealed record FigureRow(string Panel, string Series, string Label, double X, double Y, Interval Xs, Interval Ys);

/// <summary>A result's figures as a user who wants to redraw them finds them: in their CSV files.</summary>
internal sealed class FigureNumbers(AnalysisResult result)
{
    public IReadOnlyDictionary<string, byte[]> Files { get; } = Report.Render(result);

    /// <summary>Fails if the series is not there.</summary>
    public FigureRow[] Of(string figure, string series, string? panel = null)
    {
        FigureRow[] rows = [.. All(figure).Where(row => row.Series == series && (panel ?? row.Panel) == row.Panel)];
        Assert.NotEmpty(rows);
        return rows;
    }

    public List<FigureRow> All(string figure)
    {
        using var text = new StreamReader(new MemoryStream(Files[$"figures/{figure}.csv"]));
        using var csv = new CsvReader(text, CultureInfo.InvariantCulture);
        double Number(string column) => csv.GetField<double?>(column) ?? double.NaN;
        Interval Range(string axis) => new(Number($"{axis}_low"), Number($"{axis}_high"));
        csv.Read();
        csv.ReadHeader();
        List<FigureRow> rows = [];
        while (csv.Read())
            rows.Add(new(csv["panel"]!, csv["series"]!, csv["label"]!, Number("x"), Number("y"), Range("x"), Range("y")));
        return rows;
    }
}
