namespace FrbBayes.Reporting.Pages;

/// <summary>New bursts' redshifts.</summary>
internal static class RedshiftPage
{
    public static Page Of(RedshiftResult result) =>
        new(
            $"The redshift of {Prose.Count(result.Redshifts.Count, "new burst")}",
            result.Redshifts is [{ Median: { } median } only]
                ? [$"Its redshift is {median.Show(2)} {only.Interval.Show(2)} (median, {result.Level.Percent()} interval)."]
                : [],
            [.. DerivedTables.Of([new(result.Redshifts) { Table = result.Table }])],
            [new("", result.Priors)]
        );
}
