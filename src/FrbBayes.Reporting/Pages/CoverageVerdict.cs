namespace FrbBayes.Reporting.Pages;

/// <summary>
/// Which kind of interval to trust, for each prior and parameter. A replicate without an interval counts as a miss: a method
/// that answers only the easy replicates would otherwise look the best.
/// </summary>
internal static class CoverageVerdict
{
    public static IEnumerable<string> Of(CoverageResult result) =>
        from model in result.Models
        from parameter in model.Parameters
        let subject = result.Models.Count > 1 ? $"{parameter.Key} with {model.Name}" : parameter.Key
        let verdict = Of(subject, parameter.Value, model.Fitted, result.Replicates - result.NoDetections, result.Level)
        where verdict is not null
        select verdict;

    public static string Share(double share) => (100 * share).Decimals(1) + "%";

    /// <summary>The replicates with bursts were tried. Those of them that could not be fitted lack every interval.</summary>
    public static string? Of(string subject, ParameterCalibration parameter, int fitted, int tried, double level)
    {
        Method[] methods =
        [
            .. from kind in parameter.Intervals.All
               where kind.Value is not null
               let given = fitted - kind.Value!.Missing
               select new Method(kind.Kind, kind.Value!.Coverage * given / tried, tried - given),
        ];
        if (methods.Length == 0)
            return null;

        // The binomial error is that of a method that keeps its level.
        double error = Math.Sqrt(level * (1 - level) / tried);
        Method best = methods.MinBy(method => Math.Abs(method.Held - level))!;
        string[] failing = [.. methods.Where(method => level - method.Held > 3 * error).Select(method => method.Kind)];
        string[] missing = [.. methods.Where(method => method.Missing > 0).Select(m => $"{m.Missing.Grouped()} for {m.Kind}")];
        string shortfall =
            failing.Length == 0 ? "none falls clearly short"
            : failing.Length == methods.Length ? "all fall short"
            : $"{Prose.List(failing)} {(failing.Length == 1 ? "falls" : "fall")} short";
        return $"For {subject}, the {best.Kind} interval comes closest, at {Share(best.Held)}; {shortfall}."
            + (missing.Length > 0 ? $" Missing intervals count as misses: of {tried.Grouped()}, {Prose.List(missing)}." : "");
    }

    /// <summary>A kind of interval, with the share of the tried replicates in which it existed and held the truth.</summary>
    private sealed record Method(string Kind, double Held, int Missing);
}
