namespace FrbBayes.Files.Tests;

/// <summary>
/// Other people's files, which cannot be distributed with the project. docs/contributing.md says where they come from.
/// </summary>
internal static class PublicFiles
{
    public static string Folder { get; } =
        Environment.GetEnvironmentVariable("FRBBAYES_PUBLIC_FILES") ?? Path.Combine(Repository.Root, "..", "shared", "public");

    public static string At(string name) => Path.Combine(Folder, name);
}

internal sealed class PublicFilesFactAttribute : FactAttribute
{
    public PublicFilesFactAttribute() =>
        Skip = Directory.Exists(PublicFiles.Folder) ? null : "Set FRBBAYES_PUBLIC_FILES to test on real files.";
}
