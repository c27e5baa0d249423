using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Shares out --where between the surveys and the rows of the bursts table, and applies --exclude.</summary>
internal sealed class Selection(ReadOptions options)
{
    private readonly List<Condition> forSurveys = [.. options.Where.Select(pair => new Condition(pair.Column, pair.Value))];
    private readonly List<Condition> onSurveyName = [];

    public void SelectBursts(Table bursts, IReadOnlyList<Survey> surveys)
    {
        Placement? surveyColumn = bursts.Layout.Known.GetValueOrDefault(BurstSchema.Survey);
        foreach (Condition condition in forSurveys.ToArray())
        {
            if (condition.PositionIn(bursts) is not { } position)
                continue;
            string key = ColumnText.Key(condition.Column);
            bool surveysHaveIt = surveys.Any(survey => survey.Cell(key) is not null);
            if (position == surveyColumn?.Position)
            {
                // The other surveys go too: left without their bursts, they would lower the rate.
                onSurveyName.Add(condition);
                if (!surveysHaveIt)
                    forSurveys[forSurveys.IndexOf(condition)] = condition with { Column = SurveySchema.Name.Key };
            }
            else if (
                !surveysHaveIt
                || (surveyColumn is null && bursts.Layout.Rows.Any(row => condition.Accepts(row[position], bursts.Mark)))
            )
            {
                condition.Select(bursts, position);
                if (!surveys.Any(survey => survey.Columns.ContainsKey(key)))
                    forSurveys.Remove(condition);
            }
        }
    }

    /// <summary>
    /// Whether the bursts of a survey of this name are not wanted, so that it need not be in the surveys table.
    /// </summary>
    public bool LeavesOut(string survey) => onSurveyName.Any(condition => !condition.Accepts(survey, DecimalMark.Point));

    public Dataset SelectSurveys(Dataset data)
    {
        // What was typed gives way to the table's own spelling of it, accents and all.
        static string AsSpelt(string typed, IEnumerable<string?> spellings) =>
            spellings.FirstOrDefault(spelling => Names.AreSame(spelling, typed.Trim())) ?? typed;
        foreach (string name in options.Exclude.Distinct(Names.Comparer))
            data = data.Exclude(AsSpelt(name, data.Surveys.Select(survey => survey.Name)));
        foreach ((string column, string value) in forSurveys)
            data = data.Where(column, AsSpelt(value, data.Surveys.Select(survey => survey.Cell(ColumnText.Key(column)))));
        return data;
    }
}
