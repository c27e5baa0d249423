using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>Surveys that share a rate multiplier, and that are left out together.</summary>
internal sealed record SurveyGroup(string Name, IReadOnlyList<Survey> Surveys)
{
    public bool IsTimed => Surveys.Any(survey => survey.IsTimed);

    public int TimedBursts => Surveys.Sum(survey => survey.TimedBursts);

    /// <summary>As the analyses see it.</summary>
    public Group AsGroup(int index) =>
        new(index, Name, IsTimed, IsTimed ? TimedBursts : Surveys.Sum(survey => survey.BurstCount));

    /// <summary>The groups, in the order that the table first names them.</summary>
    public static SurveyGroup[] Of(IEnumerable<Survey> surveys) =>
        [
            .. surveys
                .GroupBy(survey => survey.GroupName, StringComparer.OrdinalIgnoreCase)
                .Select(group => new SurveyGroup(group.Key, [.. group])),
        ];
}
