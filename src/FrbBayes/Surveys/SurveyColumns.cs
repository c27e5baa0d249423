using System.Globalization;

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

    public static string? Cell(this Survey survey, string key) =>
        survey.Columns.TryGetValue(key, out string? cell) ? cell : Standard.GetValueOrDefault(key)?.Invoke(survey);

    public static IEnumerable<string> Keys(IEnumerable<Survey> surveys) =>
        surveys.SelectMany(survey => survey.Columns.Keys).Concat(Standard.Keys).Distinct();
}
