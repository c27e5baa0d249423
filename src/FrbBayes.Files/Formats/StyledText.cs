namespace FrbBayes.Files.Formats;

/// <summary>The kinds of lettering that change what a cell says.</summary>
[Flags]
internal enum TextStyle
{
    Plain = 0,
    Raised = 1,
    Lowered = 2,
    Struck = 4,
}

/// <summary>A stretch of a cell's text in one style.</summary>
internal readonly record struct TextRun(string Text, TextStyle Style);

/// <summary>A cell's text as it looks. Without its styles, 10³ would be 103, and 1.2 with footnote 3 would be 1.23.</summary>
/// <param name="Text">With Unicode's raised and lowered digits.</param>
/// <param name="IsStruck">Whether any of it has a line through it.</param>
internal sealed record StyledText(string Text, bool IsStruck)
{
    private const string Ordinary = "0123456789-−";
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻";
    private const string Subscripts = "₀₁₂₃₄₅₆₇₈₉₋₋";

    public static StyledText Of(List<TextRun> runs)
    {
        // With no number for them to run into, as in deg² or S₁₄₀₀, ordinary digits say the same.
        bool hasNumber = runs.Exists(run => IsOnTheLine(run) && run.Text.Any(char.IsAsciiDigit));
        string text = string.Concat(runs.Select(run => hasNumber ? AsItLooks(run) : run.Text));
        bool isStruck = runs.Exists(run => run.Style.HasFlag(TextStyle.Struck) && !string.IsNullOrWhiteSpace(run.Text));
        return new StyledText(RawTable.Tidy(text), isStruck);
    }

    private static bool IsOnTheLine(TextRun run) => !run.Style.HasFlag(TextStyle.Raised) && !run.Style.HasFlag(TextStyle.Lowered);

    // A raised +0.2 and a lowered −0.1 are errors, which are read as they stand.
    private static string AsItLooks(TextRun run)
    {
        if (run.Style.HasFlag(TextStyle.Raised) && run.Text.TrimStart() is not ['+', ..])
            return Respelt(run.Text, Superscripts);
        if (run.Style.HasFlag(TextStyle.Lowered) && run.Text.TrimStart() is not ['-' or '−', ..])
            return Respelt(run.Text, Subscripts);
        return run.Text;
    }

    private static string Respelt(string text, string digits) =>
        string.Concat(text.Select(c => Ordinary.Contains(c) ? digits[Ordinary.IndexOf(c)] : c));
}
