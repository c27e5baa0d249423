using System.Globalization;
using System.Text;

namespace FrbBayes.Reporting.Charts;

/// <summary>A figure's numbers in one long table, from which any program can draw it again.</summary>
internal static class FigureCsv
{
    public static byte[] Of(Figure figure)
    {
        var csv = new StringBuilder("panel,series,mark,label,x,y,x_low,x_high,y_low,y_high\n");
        foreach (Panel panel in figure.Panels)
        {
            void AddRows(string series, string mark, IReadOnlyList<Datum> data)
            {
                string start = $"{Text(panel.Name)},{Text(series)},{mark.ToLowerInvariant()},";
                foreach (Datum datum in data)
                    AddRow(csv.Append(start), datum);
            }

            AddRows("x axis", $"{panel.X.Scale}", [Labelled(panel.X) with { XRange = new(panel.X.Low, panel.X.High) }]);
            AddRows("y axis", $"{panel.Y.Scale}", [Labelled(panel.Y) with { YRange = new(panel.Y.Low, panel.Y.High) }]);
            foreach (Series series in panel.Series)
                AddRows(series.Name, $"{series.Mark}", series.Data);
        }

        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    private static Datum Labelled(Axis axis) => new(double.NaN, double.NaN) { Label = axis.LabelWithUnit.Plain };

    private static void AddRow(StringBuilder csv, Datum datum)
    {
        csv.Append(Text(datum.Label));
        AddNumber(csv, datum.X);
        AddNumber(csv, datum.Y);
        AddNumber(csv, datum.XRange?.Low ?? double.NaN);
        AddNumber(csv, datum.XRange?.High ?? double.NaN);
        AddNumber(csv, datum.YRange?.Low ?? double.NaN);
        AddNumber(csv, datum.YRange?.High ?? double.NaN);
        csv.Append('\n');
    }

    // Ten figures give an MJD to a second.
    private static void AddNumber(StringBuilder csv, double value)
    {
        csv.Append(',');
        if (double.IsFinite(value))
            csv.Append(value.ToString("G10", CultureInfo.InvariantCulture));
        else if (double.IsInfinity(value))
            csv.Append(value > 0 ? "inf" : "-inf");
    }

    // As in our other tables, an apostrophe keeps a spreadsheet from running a name as a formula.
    private static string Text(string text)
    {
        string cell = text.Visible();
        if (cell.TrimStart('\'') is ['=' or '+' or '-' or '@', ..])
            cell = "'" + cell;
        return cell.Contains(',') || cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;
    }
}
