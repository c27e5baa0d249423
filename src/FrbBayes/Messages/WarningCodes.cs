namespace FrbBayes;

/// <summary>How much each warning matters. A code that is not listed here is a doubt, between the grave and the mild.</summary>
internal static class WarningCodes
{
    public const string Misfit = "misfit";

    // The answer itself may be wrong. The worst comes first.
    private static readonly string[] Grave =
    [
        "missed-mass",
        "high-r-hat",
        "low-ess",
        "no-maximum",
        Misfit,
        "rough-flux-law",
        "rough-integrals",
        "several-modes",
        "unfair-comparison",
        "divergences",
        "nan-density",
        "failed-replicates",
    ];

    // One of several ways to state the answer fails, and the others stand.
    private static readonly string[] Mild =
    [
        "bootstrap-pivot",
        "wald-outside-domain",
        "at-bound",
        "heavy-tail",
        "few-groups",
        "no-evidence",
    ];

    // Nothing that is reported is in doubt.
    private static readonly string[] Notes =
    [
        "unused-option",
        "skipped-alternatives",
        "selected-rows",
        "sheet",
        "placeholder",
        "mapped-columns",
        "interpreted-header",
        "asymmetric-error",
        "ignored-error",
        "thousands",
        "encoding",
        "improper-prior",
        "no-mean-wait",
        "tree-depth",
        "no-log-likelihood",
    ];

    public static WarningKind KindOf(string code) => Notes.Contains(code) ? WarningKind.Note : WarningKind.Doubt;

    public static bool IsGrave(this Warning warning) => Grave.Contains(warning.Code);

    /// <summary>The doubts, worst first, and then the notes. Warnings that matter equally keep their order.</summary>
    public static Warning[] WorstFirst(this IEnumerable<Warning> warnings) => [.. warnings.OrderBy(RankOf)];

    /// <summary>The codes of the notes among these.</summary>
    public static string[] NoteCodes(this IEnumerable<Warning> warnings) =>
        [.. warnings.Where(warning => warning.Kind == WarningKind.Note).Select(warning => warning.Code).Distinct()];

    private static int RankOf(Warning warning)
    {
        if (warning.IsGrave())
            return Array.IndexOf(Grave, warning.Code);
        if (warning.Kind == WarningKind.Note)
            return Grave.Length + 2;
        return Mild.Contains(warning.Code) ? Grave.Length + 1 : Grave.Length;
    }
}
