using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Formats;

/// <summary>astropy's <c>Time</c> and <c>TimeDelta</c>, which it saves as bare numbers with their meaning set apart.</summary>
internal static class AstropyTimes
{
    /// <summary>The unit and the meaning of a column, from its entry under <c>__serialized_columns__</c>.</summary>
    public static (string Unit, Declaration Declared) Declare(Dictionary<string, object?> entry)
    {
        string Text(string key) => entry.GetValueOrDefault(key) as string ?? "";
        static Declaration From(double originMjd, string scale) => new() { OriginMjd = originMjd, Scale = TimeScale.In(scale) };

        // The formats that count seconds each do so on a scale of their own.
        return (Text("__class__").Split('.')[^1], Text("format")) switch
        {
            ("TimeDelta", "jd") => ("d", Declaration.None),
            ("TimeDelta", "sec") => ("s", Declaration.None),
            ("Time", "mjd") => ("d", From(0, Text("scale"))),
            ("Time", "jd") => ("d", From(Declaration.JulianOrigin, Text("scale"))),
            ("Time", "unix") => ("s", From(Declaration.UnixOrigin, "UTC")),
            ("Time", "unix_tai") => ("s", From(Declaration.UnixOrigin, "TAI")),
            ("Time", "gps") => ("s", From(44_244, "GPS")),
            ("Time", "cxcsec") => ("s", From(50_814, "TT")),
            ("Time", "decimalyear" or "jyear" or "byear") => ("yr", Declaration.None),
            ("Time", _) => ("", new Declaration { Scale = TimeScale.In(Text("scale")) }),
            _ => ("", Declaration.None),
        };
    }

    /// <summary>Joins <c>start.jd1</c> and <c>start.jd2</c> into <c>start</c>: an MJD or, for a length of time, days.</summary>
    public static void JoinHalves(RawTable table)
    {
        if (table is not { Units: { } units, Declared: { } declared })
            return;
        string[] names = table.Header.Cells;
        for (int first = 0; first < names.Length; first++)
        {
            int second = names[first] is [.. var stem, '.', 'j', 'd', '1'] ? Array.IndexOf(names, stem + ".jd2") : -1;
            if (second < 0)
                continue;
            foreach (RawRow row in table.Rows.Where(row => first < row.Cells.Length))
            {
                double? days = ColumnText.Number(row[first]);
                days += days > SessionRules.LargestMjd ? Declaration.JulianOrigin : 0;
                row.Cells[first] = (days + ColumnText.Number(row[second]))?.Exact() ?? "";
            }

            names[first] = names[first][..^".jd1".Length];
            names[second] = $"Unnamed: {second}";
            units[first] = "d";
            declared[first] = new Declaration { Scale = declared[first].Scale };
        }
    }
}
