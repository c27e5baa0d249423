using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>What any model of surveys asks of those that are planned.</summary>
internal static class PlannedSurveys
{
    public static Dataset Check(Observations planned, Dataset data, bool hasRate, Problems problems)
    {
        if (planned is not Dataset plan || plan.Unit != data.Unit)
            throw new InputException($"A plan for these data must be of surveys, with thresholds in {data.UnitLabel}.");
        if (!hasRate)
            problems.Add("A plan needs the rate, and no survey in the data has a known time. Add one that has.");
        foreach (Survey survey in plan.Surveys.Where(survey => !survey.IsTimed))
            problems.Add($"The planned survey {survey.Name.Quoted()} has an unknown time. Give it one.");
        return plan;
    }

    public static PlannedRow[] RowsOf(IEnumerable<Survey> surveys) =>
        [.. surveys.Select(survey => new PlannedRow(survey.Name, survey.TimeHours!.Value))];
}
