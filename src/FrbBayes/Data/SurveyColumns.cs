using System.Collections.ObjectModel;
using System.Globalization;
using System.Text;

namespace FrbBayes;

/// <summary>A survey seen as a row of its table, for selecting by a column and for covariates.</summary>
internal static class SurveyColumns
{
    private static readonly Dictionary<string, Func<Survey, string?>> Standard = new()
    {
        ["survey"] = survey => survey.Name,
        ["group"] = survey => survey.GroupName,
        ["kind"] = survey => survey.Kind == SurveyKind.Dish ? "dish" : "interferometer",
        ["time_hr"] = survey => survey.TimeHours?.Exact() ?? "unknown",
        ["beams"] = survey => survey.Beams.Exact(),
        ["sensitivity_jy"] = survey => survey.Threshold.Exact(),
        ["sensitivity_jyms"] = survey => survey.Threshold.Exact(),
        ["beam"] = survey => survey.Beam.Label,
        ["fwhm_arcmin"] = survey => (survey.Beam as RadialBeam)?.FwhmArcmin?.Exact(),
        ["n"] = survey => survey.BurstCount.ToString(CultureInfo.InvariantCulture),
        ["freq_mhz"] = survey => survey.FrequencyMhz?.Exact(),
        ["lat_min_deg"] = survey => survey.LatitudeDeg?.Low.Exact(),
        ["lat_max_deg"] = survey => survey.LatitudeDeg?.High.Exact(),
    };

    public static IReadOnlyDictionary<string, string> None => ReadOnlyDictionary<string, string>.Empty;

    /// <summary>A header as a key: lower case, with an underscore for each run of other characters.</summary>
    public static string Key(string header)
    {
        var key = new StringBuilder();
        foreach (char c in header)
        {
            if (char.IsLetterOrDigit(c))
                key.Append(char.ToLowerInvariant(c));
            else if (key.Length > 0 && key[^1] != '_')
                key.Append('_');
        }

        return key.ToString().TrimEnd('_');
    }

    public static string? Cell(this Survey survey, string key) =>
        survey.Columns.TryGetValue(key, out string? cell) ? cell : Standard.GetValueOrDefault(key)?.Invoke(survey);

    /// <summary>A cell as a finite number, with true and yes as 1, and false and no as 0.</summary>
    public static double? Number(string? cell) =>
        cell?.ToUpperInvariant() switch
        {
            "TRUE" or "YES" => 1,
            "FALSE" or "NO" => 0,
            _ => double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
                ? x
                : null,
        };

    public static IEnumerable<string> Keys(IEnumerable<Survey> surveys) =>
        surveys.SelectMany(survey => survey.Columns.Keys).Concat(Standard.Keys).Distinct();
}
