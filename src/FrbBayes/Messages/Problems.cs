namespace FrbBayes;

/// <summary>Gathers what is wrong with an input, so that a user can mend it all at once.</summary>
internal sealed class Problems
{
    private const int MostShown = 50;
    private readonly List<string> shown = [];

    public int Count { get; private set; }

    /// <summary>The first of them.</summary>
    public IReadOnlyList<string> Shown => shown;

    public void Add(string problem)
    {
        if (shown.Contains(problem))
            return;
        if (Count++ < MostShown)
            shown.Add(problem);
    }

    public void AddRange(IEnumerable<string> problems)
    {
        foreach (string problem in problems)
            Add(problem);
    }

    /// <summary>Runs a step that may refuse its input, and carries on without its result if it does.</summary>
    public T? Attempt<T>(Func<T> step)
        where T : class
    {
        T? result = null;
        Check(() => result = step());
        return result;
    }

    /// <summary>The same for a step without a result.</summary>
    public void Check(Action step)
    {
        try
        {
            step();
        }
        catch (InputException refusal)
        {
            AddRange(refusal.Problems);
        }
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
            throw new InputException(Count > MostShown ? [.. shown, $"… and {Count - MostShown} more."] : shown);
    }
}
