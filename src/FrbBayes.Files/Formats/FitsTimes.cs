using FrbBayes.Files.Arrays;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Formats;

/// <summary>The keywords that say what a FITS table's times mean (FITS Standard 4.0, section 9).</summary>
internal static class FitsTimes
{
    /// <summary>Columns count from 1.</summary>
    public static Declaration Declare(FitsHeader header, int column)
    {
        TimeScale own = TimeScale.In($"{header.Text($"TCTYP{column}")} {header.Text($"TRPOS{column}")}");
        var declared = new Declaration { Scale = own.Or(TimeScale.In($"{header.Text("TIMESYS")} {header.Text("TREFPOS")}")) };

        // Any other column is counted from the table's origin only if it has a unit, and is not called MJD or JD.
        string name = header.Text($"TTYPE{column}")?.ToUpperInvariant() ?? "";
        bool isCoordinate = own.Name is not null || header.Text($"TCTYP{column}") == "TIME";
        if (!isCoordinate && name != "TIME" && (header.Text($"TUNIT{column}") is null || name.Contains("JD")))
            return declared;

        // Seconds are the standard's default. astropy gives its own times a unit, so its origin of 0 says nothing of the rest.
        double? origin = OriginOf(header);
        string defaultUnit = isCoordinate || origin > 0 ? "s" : "";
        string tableUnit = header.Text("TIMEUNIT") ?? defaultUnit;
        double offset = header.Real("TIMEOFFS") ?? header.Real("TIMEZERO") ?? 0;
        double offsetDays = offset * (Unit.InField(tableUnit)?.Size ?? 1) / Session.SecondsPerDay;
        return declared with
        {
            OriginMjd = (origin ?? (isCoordinate ? 0 : null)) + offsetDays,
            TimeUnit = header.Text($"TCUNI{column}") ?? tableUnit,
        };
    }

    private static double? OriginOf(FitsHeader header)
    {
        double? Reference(string key) =>
            header.Real(key + "I") is { } whole ? whole + (header.Real(key + "F") ?? 0) : header.Real(key);
        WrittenTime? date = WrittenTime.Of(header.Text("DATEREF") ?? "");
        return Reference("MJDREF")
            ?? Reference("JDREF") + Declaration.JulianOrigin
            ?? date?.Day + (date?.Seconds ?? 0) / Session.SecondsPerDay;
    }
}
