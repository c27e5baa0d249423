using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace FrbBayes.Files.Output;

/// <summary>
/// The files that a run wrote, with their hashes, in the layout of sha256sum. It is how the next run tells those from the user's.
/// </summary>
internal static partial class FileList
{
    private const int HashLength = 64;

    public static string Line(string path, string name) => $"{Hash(path)}  {name}\n";

    /// <summary>The files that the folder's last run wrote and that are still as it left them.</summary>
    /// <param name="folder">Holds a run.</param>
    /// <param name="listName">Its list.</param>
    /// <param name="marker">The JSON file that every run of that kind writes.</param>
    public static HashSet<string> Unchanged(string folder, string listName, string marker)
    {
        string list = Path.Combine(folder, listName);
        HashSet<string> names = [];
        foreach (string line in File.Exists(list) ? File.ReadAllLines(list) : [])
        {
            string name = line[Math.Min(HashLength + 2, line.Length)..];
            string path = Path.Combine(folder, name);
            if (IsInside(name) && File.Exists(path) && line.StartsWith(Hash(path), StringComparison.Ordinal))
                names.Add(name);
        }

        if (!names.Contains(marker) && File.Exists(Path.Combine(folder, marker)))
            names.UnionWith(Unlisted(folder, marker));
        return names;
    }

    public static bool IsInside(string name) =>
        name.Length > 0 && !Path.IsPathRooted(name) && !name.Split('/', '\\').Contains("..");

    private static string Hash(string path)
    {
        using FileStream stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    // Version 1.0 kept no list. Its marker was written last, so a file that is well newer has been edited.
    private static IEnumerable<string> Unlisted(string folder, string marker)
    {
        DateTime latest = File.GetLastWriteTimeUtc(Path.Combine(folder, marker)).AddMinutes(1);
        IEnumerable<string> names = FilesIn(folder, "").Concat(FilesIn(folder, "stan/"));
        names =
            marker == OutputFolder.SummaryName
                ? names.Where(name => ResultName().IsMatch(name)).Concat(FiguresInReport(folder))
                : names.Where(name => DataName().IsMatch(name));
        return names
            .Append(marker)
            .Where(name =>
                File.Exists(Path.Combine(folder, name)) && File.GetLastWriteTimeUtc(Path.Combine(folder, name)) <= latest
            );
    }

    // Its report has a copy of each of its PNG figures inside, and each had an SVG twin.
    private static IEnumerable<string> FiguresInReport(string folder)
    {
        string path = Path.Combine(folder, "report.html");
        string report = File.Exists(path) ? File.ReadAllText(path) : "";
        bool IsInReport(string name) =>
            new FileInfo(Path.Combine(folder, name)).Length < report.Length
            && report.Contains($"base64,{Convert.ToBase64String(File.ReadAllBytes(Path.Combine(folder, name)))}\"");

        // The figure's name is there too, so a copy that the user made under another stays.
        return FilesIn(folder, "figures/")
            .Where(name =>
                name.EndsWith(".png", StringComparison.Ordinal)
                && report.Contains($"alt=\"{Path.GetFileNameWithoutExtension(name)}\"")
            )
            .Where(IsInReport)
            .SelectMany(name => (string[])[name, Path.ChangeExtension(name, "svg")]);
    }

    private static IEnumerable<string> FilesIn(string folder, string prefix) =>
        Path.Combine(folder, prefix) is var path && Directory.Exists(path)
            ? Directory.GetFiles(path).Select(file => prefix + Path.GetFileName(file))
            : [];

    [GeneratedRegex(@"^(report\.html|results\.tex|draws\.csv|posterior\.nc|stan/chain-[0-9]+\.csv)$")]
    private static partial Regex ResultName();

    [GeneratedRegex(@"^(surveys|bursts|(beam|efficiency)-[0-9]+)\.csv$")]
    private static partial Regex DataName();
}
