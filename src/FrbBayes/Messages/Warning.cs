using System.Text.Json.Serialization;

namespace FrbBayes;

/// <summary>What a warning means for the numbers.</summary>
public enum WarningKind
{
    /// <summary>It puts them, or some of them, in doubt.</summary>
    Doubt,

    /// <summary>It only says how something was read or done.</summary>
    Note,
}

/// <summary>Something to know before quoting a result.</summary>
/// <param name="Code">A stable name for scripts, such as <c>below-threshold</c>.</param>
/// <param name="Message">What happened and what to do.</param>
public sealed record Warning(string Code, string Message)
{
    /// <summary>Whether it puts the numbers in doubt. Its code decides that.</summary>
    [JsonIgnore]
    public WarningKind Kind => WarningCodes.KindOf(Code);

    /// <summary>The code and the message.</summary>
    public override string ToString() => $"Warning {{ Code = {Code}, Message = {Message} }}";
}
