using System.Text.RegularExpressions;

namespace FrbBayes.Cli.Tests;

public partial class DocumentationTests
{
    public static TheoryData<string> Pages =>
        [
            "README.md",
            .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path)),
        ];

    // Commands in a "console" block are run here. Those in an "sh" block are long, or need files that a reader supplies.
    [Theory]
    [MemberData(nameof(Pages))]
    public void Its_commands_run_and_its_links_lead_somewhere(string page)
    {
        string path = Path.Combine(Repository.Root, page),
            text = File.ReadAllText(path);
        using var scratch = new Scratch();
        foreach (string file in Directory.GetFiles(Path.Combine(Repository.Root, "data"), "*", SearchOption.AllDirectories))
            scratch.Write(Path.GetRelativePath(Repository.Root, file), File.ReadAllBytes(file));

        IEnumerable<string> commands = ConsoleBlock()
            .Matches(text)
            .SelectMany(block => block.Groups[1].Value.Replace("\\\n", "").Split('\n'))
            .Where(line => line.StartsWith("frbbayes ", StringComparison.Ordinal));
        Assert.All(commands, command => Tool.RunIn(scratch.Root, Tool.Words(command.Split(" #")[0])[1..]).Succeeded());
        Assert.All(LocalLink().Matches(text), link =>
            Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path)!, link.Groups[1].Value)), link.Value)
        );
    }

    [GeneratedRegex("```console\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ConsoleBlock();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex LocalLink();
}
