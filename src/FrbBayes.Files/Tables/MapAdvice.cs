using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>The <c>--map</c> that reads a header as one of our columns. It never picks a unit for the user.</summary>
internal static class MapAdvice
{
    /// <summary>One option if the file gives the unit, and else one for each likely unit. Null if none would do.</summary>
    public static string? For(string name, StatedUnit stated, Column column)
    {
        if (stated.IsLogarithm || Unit.IsLogarithm(name, isField: false))
            return null;
        if (!column.NeedsUnit)
            return new Renaming(name, column.Key).ToString();
        Unit? unit = stated.Unit ?? Header.UnitAtEnd(name, [column]);
        if (unit is null)
            return ForEachUnit(name, [column]);
        return column.Takes(unit) ? new Renaming(name, column.Stem).ToString() : null;
    }

    /// <summary>For a header whose unit only the user knows.</summary>
    public static string ForEachUnit(string name, Column[] columns)
    {
        string[] options =
        [
            .. from column in columns
               from suffix in Suffixes(column)
               select $"{new Renaming(name, $"{column.Stem}_{suffix}")} (for {Label(suffix)})",
        ];
        return options.Length == 0
            ? new Renaming(name, columns[0].Key).ToString()
            : $"{string.Join(", ", options[..^1])} or {options[^1]}";
    }

    private static string Label(string suffix) => suffix == "fraction" ? "fractions" : Unit.Spelt(suffix)!.Symbol;

    private static string[] Suffixes(Column column) =>
        column.Dimension switch
        {
            Dimension.Flux => ["jy", "mjy"],
            Dimension.Fluence => ["jyms", "mjyms"],
            Dimension.Time => column.UnitSize < 1 ? ["ms", "s"] : ["s", "min", "hr", "days"],
            Dimension.Angle => ["arcsec", "arcmin", "deg"],
            Dimension.SolidAngle => ["deg2", "sr"],
            Dimension.Frequency => ["mhz", "ghz"],
            _ => column.IsRatio ? ["fraction", "percent", "db"] : [],
        };
}
