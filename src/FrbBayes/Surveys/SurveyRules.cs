namespace FrbBayes;

/// <summary>
/// What surveys built in code must satisfy. The file readers check the same cell by cell, where they can name the line.
/// </summary>
internal static class SurveyRules
{
    public static void Enforce(IReadOnlyList<Survey> surveys)
    {
        var problems = new Problems();
        if (surveys.Count == 0)
            problems.Add("There are no surveys. Give at least one.");
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (Survey survey in surveys)
        {
            if (string.IsNullOrWhiteSpace(survey.Name) || !names.Add(survey.Name))
                problems.Add($"Survey {survey.Name.Quoted()}: every survey needs a name of its own.");
            problems.AddRange(Broken(survey).Select(rule => $"Survey {survey.Name.Quoted()}: {rule}."));
            for (int i = 0; i < survey.Bursts.Count; i++)
            {
                if (Broken(survey.Bursts[i], survey.Beam) is { } rule)
                    problems.Add($"Survey {survey.Name.Quoted()}, burst {i + 1}: {rule}.");
            }
        }

        problems.ThrowIfAny();
    }

    private static IEnumerable<string> Broken(Survey survey)
    {
        (string Name, double? Value)[] positives =
        [
            ("time", survey.TimeHours),
            ("threshold", survey.Threshold),
            ("number of beams", survey.Beams),
            ("frequency", survey.FrequencyMhz),
        ];
        foreach ((string name, double? value) in positives)
        {
            if (value is { } given && !Ranges.IsPositive(given))
                yield return $"its {name} is {given.Plain()}, and must be positive and finite";
        }

        if (survey.UnlistedBursts < 0)
            yield return "its number of unlisted bursts must not be negative";
        if (survey.LatitudeDeg is { } band && !(-90 <= band.Low && band.Low <= band.High && band.High <= 90))
            yield return "its latitudes must run upwards, between −90 and 90 degrees";
    }

    private static string? Broken(Burst burst, Beam beam) =>
        burst switch
        {
            _ when !Ranges.IsPositive(burst.Flux) => $"its flux is {burst.Flux.Plain()}, and must be positive and finite",
            { RelativeFluxError: not (>= 0 and <= Ranges.LargestFluxError) } =>
                $"its relative flux error must be between 0 and {Ranges.LargestFluxError.Plain()}",
            { OffsetArcmin: not (null or >= 0) } => "its offset must not be negative",
            { Gain: not (null or (> 0 and <= Ranges.LargestGain)) } =>
                "its gain must be a positive fraction of the gain at beam centre",
            { LatitudeDeg: not (null or (>= -90 and <= 90)) } => "its latitude must be between −90 and 90 degrees",
            _ => burst.PositionProblemIn(beam),
        };
}
