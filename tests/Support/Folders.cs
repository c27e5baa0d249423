namespace FrbBayes.Testing;

internal static class Repository
{
    public static string Root { get; } = Find(AppContext.BaseDirectory);

    public static string Case(string name) => Path.Combine(Root, "tests", "cases", name);

    private static string Find(string folder) =>
        File.Exists(Path.Combine(folder, "FrbBayes.sln")) ? folder : Find(Path.GetDirectoryName(folder)!);
}

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("frbbayes-").FullName;

    public string this[string name] => Path.Combine(Root, name);

    public string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    /// <summary>Every file under a folder with the hash of its bytes, for comparing two runs.</summary>
    public string[] Listing(string folder) =>
        [
            .. Directory
                .GetFiles(this[folder], "*", SearchOption.AllDirectories)
                .Order(StringComparer.Ordinal)
                .Select(path =>
                    $"{Path.GetRelativePath(this[folder], path)} "
                    + $"{Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(path)))}"
                ),
        ];

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
