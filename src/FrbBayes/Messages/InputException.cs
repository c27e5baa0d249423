namespace FrbBayes;

/// <summary>The data, priors or settings cannot be used as they are.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports one or more problems.</summary>
    public InputException(params IReadOnlyList<string> problems)
        : base(string.Join('\n', problems)) => Problems = problems;

    /// <summary>Every problem found, each with its place and its cure.</summary>
    public IReadOnlyList<string> Problems { get; }
}
