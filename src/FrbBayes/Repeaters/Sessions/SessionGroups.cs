namespace FrbBayes;

internal static class SessionGroups
{
    /// <summary>The sessions that share each multiplier, in table order.</summary>
    public static Session[][] InGroups(this IEnumerable<Session> sessions) =>
        [.. sessions.GroupBy(session => session.GroupName, (_, group) => group.ToArray(), StringComparer.OrdinalIgnoreCase)];
}
