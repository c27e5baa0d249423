namespace FrbBayes.Reporting.Pages;

/// <summary>New bursts' redshifts.</summary>
internal static class RedshiftPage
{
    public static Page Of(RedshiftResult result) =>
        new(
            $"The redshift of {Prose.Count(result.Redshifts.Count, "new burst")}",
            result.Redshifts is [{ Median: { } median } only]
                ? [$"It is at z = {median.Show(2)} ({result.Level.Percent()} interval: {only.Interval.Show(2)})."]
                : [],
            [.. DerivedTables.Of([new(result.Redshifts) { Table = result.Table }])],
            [new("", result.Priors)]
        );
}
