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
        "rising-flux-law",
        "several-sources",
        Misfit,
        "rough-flux-law",
        "rough-count-law",
        "rough-integrals",
        "several-modes",
        "unfair-comparison",
        "divergences",
        "nan-density",
        "failed-replicates",
    ];

    // Bursts may have been given to the wrong sessions, or the sessions the wrong lengths. They lead the other doubts, since they
    // can be the cause of those.
    private static readonly string[] OfTimes = ["time-scales", "coarse-times", "unmatched-telescopes", "stretched-sessions"];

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
        "unused-fluences",
        "thousands",
        "encoding",
        "improper-prior",
        "no-mean-wait",
        "tree-depth",
        "no-log-likelihood",
    ];

    // Stands for every code that is not listed.
    private const string Unlisted = "";

    private static readonly string[] Ranks = [.. Grave, .. OfTimes, Unlisted];

    public static WarningKind KindOf(string code) => Notes.Contains(code) ? WarningKind.Note : WarningKind.Doubt;

    public static bool IsGrave(this Warning warning) => Grave.Contains(warning.Code);

    /// <summary>The doubts, worst first, and then the notes. Warnings that matter equally keep their order.</summary>
    public static Warning[] WorstFirst(this IEnumerable<Warning> warnings) => [.. warnings.OrderBy(RankOf)];

    /// <summary>The codes of the notes among these.</summary>
    public static string[] NoteCodes(this IEnumerable<Warning> warnings) =>
        [.. warnings.Where(warning => warning.Kind == WarningKind.Note).Select(warning => warning.Code).Distinct()];

    private static int RankOf(Warning warning)
    {
        if (warning.Kind == WarningKind.Note)
            return Ranks.Length + 1;
        if (Mild.Contains(warning.Code))
            return Ranks.Length;
        return Array.IndexOf(Ranks, Ranks.Contains(warning.Code) ? warning.Code : Unlisted);
    }
}
