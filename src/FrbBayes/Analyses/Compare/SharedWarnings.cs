namespace FrbBayes.Analyses.Compare;

/// <summary>Says each cause once, however many of the alternatives it touches.</summary>
internal static class SharedWarnings
{
    /// <summary>One warning for each code, in the words of the first alternative that has it.</summary>
    public static IEnumerable<Warning> Of(IReadOnlyList<(string Name, IReadOnlyList<Warning> Warnings)> alternatives)
    {
        foreach (string code in alternatives.SelectMany(own => own.Warnings).Select(warning => warning.Code).Distinct())
        {
            (string Name, string Text)[] touched =
            [
                .. alternatives.Select(own => (own.Name, Text: TextOf(own.Warnings, code))).Where(own => own.Text.Length > 0),
            ];
            string text = touched[0].Text;
            string[] same = [.. touched.Where(own => own.Text == text).Select(own => own.Name)];
            string[] others = [.. touched.Where(own => own.Text != text).Select(own => own.Name)];
            string label = same.Length == alternatives.Count ? "" : $"{Prose.List(same, same.Length)}: ";
            string rest =
                others.Length == 0
                    ? ""
                    : $" This warning also applies to {Prose.List(others, others.Length)}: fit one alone for its details.";
            yield return new Warning(code, label + text + rest);
        }
    }

    private static string TextOf(IEnumerable<Warning> warnings, string code) =>
        string.Join(' ', warnings.Where(warning => warning.Code == code).Select(warning => warning.Message));
}
