namespace FrbBayes.Reporting.Notation;

internal enum Script
{
    None,
    Sub,
    Super,
}

/// <summary>A stretch of text that is set in one way.</summary>
internal sealed record Run(string Text, bool IsItalic = false, Script Script = Script.None);

/// <summary>Text with symbols in it, for a figure, HTML or LaTeX. A string joins it as plain text, whatever it holds.</summary>
internal sealed record Formula(params Run[] Runs)
{
    public bool IsEmpty => Array.TrueForAll(Runs, run => run.Text.Length == 0);

    /// <summary>Without its styles, as in S_break.</summary>
    public string Plain => string.Concat(Runs.Select(Spelt));

    public static implicit operator Formula(string text) => new(new Run(text.Visible()));

    public static Formula operator +(Formula left, Formula right) => new([.. left.Runs, .. right.Runs]);

    /// <summary>An italic letter, with any subscript upright.</summary>
    public static Formula Symbol(string letter, string subscript = "")
    {
        var symbol = new Formula(new Run(letter, IsItalic: true));
        return subscript.Length == 0 ? symbol : symbol + Lowered(subscript);
    }

    public static Formula Lowered(string text) => new(new Run(text.Visible(), Script: Script.Sub));

    /// <summary>As an exponent. A subscript that follows is set beneath it.</summary>
    public static Formula Raised(Formula exponent) =>
        new(Array.ConvertAll(exponent.Runs, run => run with { Script = Script.Super }));

    private static string Spelt(Run run) =>
        run.Script switch
        {
            Script.Sub => "_" + run.Text,
            Script.Super => "^" + run.Text,
            _ => run.Text,
        };
}
