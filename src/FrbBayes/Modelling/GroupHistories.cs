using FrbBayes.Modelling.CountLaws;

namespace FrbBayes.Modelling;

internal static class GroupHistories
{
    /// <summary>
    /// A planned row that joins an existing group inherits what is known of that group's multiplier. This is that group's
    /// history at each draw; null if there is nothing to inherit.
    /// </summary>
    public static GroupHistory[]? HistoryOf(this IModel model, string? groupName, Draws draws)
    {
        if (groupName is null || !model.CountLaw.HasMultipliers)
            return null;
        Group[] named =
        [
            .. model.Groups.Where(group => group.IsTimed && group.Name.Equals(groupName, StringComparison.OrdinalIgnoreCase)),
        ];
        GroupHistory[] Of(int place, CountForecast counts) =>
            Array.ConvertAll(counts.Expected, mu => new GroupHistory(named[place].Bursts, mu));
        return model.Predict(named, draws with { Threads = 1 }, Of).FirstOrDefault();
    }
}
