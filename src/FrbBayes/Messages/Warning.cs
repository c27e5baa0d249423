namespace FrbBayes;

/// <summary>Something to know before quoting a result.</summary>
/// <param name="Code">A stable name for scripts, such as <c>below-threshold</c>.</param>
/// <param name="Message">What happened and what to do.</param>
public sealed record Warning(string Code, string Message);
