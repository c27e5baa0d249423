namespace FrbBayes.Files.Sources;

/// <summary>The files in a folder that go by a table's name, such as bursts.*, in any case.</summary>
/// <param name="Preferred">Those with the commonest extensions, which win over the rest.</param>
/// <param name="Further">Those of the other formats, and gzipped ones.</param>
/// <param name="Unread">Those whose extension is not a table's.</param>
internal sealed record TableFiles(string[] Preferred, string[] Further, string[] Unread)
{
    // A data folder must keep its meaning, so a new extension always goes in the second list.
    private static readonly string[] PreferredExtensions = ["csv", "tsv", "tab", "txt", "dat", "ecsv", "xlsx"];
    private static readonly string[] FurtherExtensions =
    [
        "xlsm", "xls", "ods", "fits", "fit", "fts", "vot", "votable", "xml", "tbl", "ipac", "mrt", "tex", "md", "markdown", "rdb",
    ];

    public bool HasTable => Preferred.Length + Further.Length > 0;

    public IEnumerable<string> All => [.. Preferred, .. Further, .. Unread];

    public static TableFiles In(string folder, string name)
    {
        List<string> preferred = [];
        List<string> further = [];
        List<string> unread = [];
        string[] paths = Directory.GetFiles(folder);
        Array.Sort(paths, StringComparer.Ordinal);
        foreach (string path in paths)
        {
            string file = Path.GetFileName(path);
            if (!file.StartsWith(name + ".", StringComparison.OrdinalIgnoreCase))
                continue;
            string extension = file[(name.Length + 1)..].ToLowerInvariant();
            string unpacked = extension.EndsWith(".gz", StringComparison.Ordinal) ? extension[..^3] : extension;
            if (PreferredExtensions.Contains(extension))
                preferred.Add(path);
            else if (PreferredExtensions.Contains(unpacked) || FurtherExtensions.Contains(unpacked) || extension == "gz")
                further.Add(path);
            else
                unread.Add(path);
        }

        return new TableFiles([.. preferred], [.. further], [.. unread]);
    }
}
